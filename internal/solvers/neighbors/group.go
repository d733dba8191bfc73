package neighbors

import "slices"

// lists holds the neighbours of each rank above count, nearest first.
type lists struct {
	count int
	ranks []int32
}

func (l lists) of(rank int32) []int32 { return l.ranks[int(rank)*l.count:][:l.count] }

// largestGroup bounds a block's entries, in blocks of one response. In time order a group
// could grow for ever, and the cost of factoring it with the cube of its size.
const largestGroup = 16

// blocks returns the plan in terms of ranks. The first count+1 are one exact block.
//
// Each group grows from its latest point. A member becomes a response when the
// neighbours it would bring enlarge the block's matrix by no more entries than a block
// of its own would have, which is the rule of Guinness (2018).
func (l lists) blocks(grouped bool) []Block {
	n := len(l.ranks) / l.count
	blocks := []Block{Whole(l.count + 1)}
	inBlock := make([]int32, n)  // the last block that held each rank
	answered := make([]int32, n) // the block in which each rank is a response
	alone := (l.count + 1) * (l.count + 1)
	var members []int32
	for seed := int32(n - 1); int(seed) > l.count; seed-- {
		if answered[seed] != 0 {
			continue
		}
		id := int32(len(blocks))
		members, inBlock[seed] = append(members[:0], seed), id
		admit := func(rank int32) {
			answered[rank] = id
			for _, r := range l.of(rank) {
				if inBlock[r] != id {
					members, inBlock[r] = append(members, r), id
				}
			}
		}
		admit(seed)
		for grew := grouped; grew; {
			grew = false
			for i := 1; i < len(members); i++ {
				rank, size := members[i], len(members)
				if answered[rank] == 0 && int(rank) > l.count && fits(l.of(rank), inBlock, id, size, min(size*size+alone, largestGroup*alone)) {
					admit(rank)
					grew = true
				}
			}
		}
		block := Block{Members: slices.Clone(members)}
		slices.Sort(block.Members)
		for i, rank := range block.Members {
			if answered[rank] == id {
				block.Responses = append(block.Responses, int32(i))
			}
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// fits reports whether a block of the given size stays within a budget of entries
// when it takes in more neighbours. The farthest are the likeliest to be new.
func fits(neighbours, inBlock []int32, id int32, size, budget int) bool {
	for i := len(neighbours) - 1; i >= 0; i-- {
		if inBlock[neighbours[i]] != id {
			if size++; size*size > budget {
				return false
			}
		}
	}
	return true
}
