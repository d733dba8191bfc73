/**
 * The milliseconds of one call. The processor's are those of all threads of the process.
 * @param {() => Promise<unknown>} run
 * @param {number} [repeats]
 */
export async function timed(run, repeats = 1) {
  const [start, before] = [performance.now(), process.cpuUsage()];
  for (let i = 0; i < repeats; i++) await run();
  const { user, system } = process.cpuUsage(before);
  return { cpu: (user + system) / 1000 / repeats, wall: (performance.now() - start) / repeats };
}
