package report

// StartSimpler names the start that a model takes over from one with fewer parameters.
const StartSimpler = "a simpler model's estimates"
