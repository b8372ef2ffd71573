/** The number of blocks, up to `most`. `likely` only says where to look first: clones carry the UIDs of other sizes. */
export async function findBlockCount(
  exists: (block: number) => Promise<boolean>,
  likely: number,
  most: number,
): Promise<number> {
  let least = 0;
  if (likely >= most) {
    if (await exists(most - 1)) return most;
    most--;
  } else if (!(await exists(likely - 1))) most = likely - 1;
  else if (await exists(likely)) least = likely + 1;
  else return likely;

  if (least > 0 && (await exists(most - 1))) return most;
  while (least < most) {
    const middle = (least + most) >> 1;
    if (await exists(middle)) least = middle + 1;
    else most = middle;
  }
  return least;
}
