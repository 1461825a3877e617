// Restores, byte for byte, the module that split.go dealt into streams. That file names the opcodes.
function joinModule(buffer) {
  const LAYOUT = 0, CODE = 1, OFFSETS = 2, CALLS = 3, ADDRESSES = 4, RESUMES = 5, TABLES = 6, VERBATIM = 7, STREAMS = 8;
  const source = new Uint8Array(buffer), lengths = new DataView(buffer), next = new Int32Array(STREAMS);
  for (let i = 0, start = 4 * STREAMS; i < STREAMS; start += lengths.getUint32(4 * i++, true)) next[i] = start;
  const read = (stream) => {
    for (let n = 0, shift = 0; ; shift += 7) {
      const byte = source[next[stream]++];
      n |= (byte & 127) << shift;
      if (!(byte > 127)) return n;
    }
  };
  const module = new Uint8Array(read(LAYOUT));

  // Each of these writes to the module at a place, and returns the place after.
  const put = (at, n) => {
    for (; n > 127; n >>>= 7) module[at++] = n | 128;
    module[at] = n;
    return at + 1;
  };
  const putWide = (at, n, width) => {
    for (; width > 1; width--, n >>>= 7) module[at++] = n | 128;
    module[at] = n;
    return at + 1;
  };
  const move = (at, stream) => {
    while ((module[at++] = source[next[stream]++]) > 127);
    return at;
  };
  const keep = (at, length) => {
    const from = next[VERBATIM];
    next[VERBATIM] += length;
    if (length > 64) module.set(source.subarray(from, from + length), at);
    else for (let i = 0; i < length; i++) module[at + i] = source[from + i];
    return at + length;
  };
  const table = (at) => {
    const count = read(TABLES);
    at = put(at, count);
    for (let i = 0, target = 0; i <= count; i++) at = put(at, target = target + read(TABLES) | 0);
    return at;
  };
  const rare = (at, op) => {
    if (op === 0x0e) return table(at);
    if (op === 0x11) return move(move(at, CODE), CODE);
    const extension = source[next[CODE]];
    for (let n = op === 0x43 ? 4 : op === 0x44 ? 8 : extension === 10 ? 3 : extension === 11 ? 2 : 1; n > 0; n--) {
      module[at++] = source[next[CODE]++];
    }
    return at;
  };

  const NUMBER = 1, ACCESS = 2, OPEN = 3, END = 4, BRANCH = 5, CALL = 6, ADDRESS = 7, RESUME = 8, RARE = 9;
  const kinds = new Uint8Array(256).fill(NUMBER, 0x20, 0x25).fill(ACCESS, 0x28, 0x3f).fill(NUMBER, 0x3f, 0x43).fill(OPEN, 0x02, 0x05);
  Object.assign(kinds, { 0x0b: END, 0x0c: BRANCH, 0x0d: BRANCH, 0x10: CALL, 0xfe: ADDRESS, 0xff: RESUME });
  for (const op of [0x0e, 0x11, 0x43, 0x44, 0xfc]) kinds[op] = RARE;
  // This runs for millions of instructions before the page shows, so what it uses most is in local variables.
  const body = (at, index, source, module, kinds) => {
    let code = next[CODE], offset = next[OFFSETS], resume = 0;
    for (let depth = 0; depth >= 0 && at < module.length;) {
      const op = module[at++] = source[code++], kind = kinds[op];
      if (kind === NUMBER) {
        while ((module[at++] = source[code++]) > 127);
      } else if (kind === 0) {
        continue;
      } else if (kind === ACCESS) {
        module[at++] = source[code++];
        while ((module[at++] = source[offset++]) > 127);
      } else if (kind === END) {
        depth--;
      } else if (kind === OPEN) {
        depth++;
        while ((module[at++] = source[code++]) > 127);
      } else if (kind === CALL) {
        at = move(at, CALLS);
      } else if (kind === ADDRESS) {
        module[at - 1] = 0x42;
        at = move(at, ADDRESSES);
      } else if (kind === RESUME) {
        module[at - 1] = 0x42;
        resume = resume + read(RESUMES) & 0xffff;
        at = putWide(at, index + 4096 << 16 | resume, 5);
      } else {
        next[CODE] = code;
        at = kind === BRANCH ? put(at, depth - read(CODE)) : rare(at, op);
        code = next[CODE];
      }
    }
    next[CODE] = code;
    next[OFFSETS] = offset;
    return at;
  };

  let at = keep(0, read(LAYOUT));
  for (let i = 0, count = read(LAYOUT); i < count; i++) {
    at = move(at, LAYOUT);
    const locals = read(LAYOUT);
    at = put(at, locals);
    for (let k = 0; k < 2 * locals; k++) at = move(at, LAYOUT);
    at = body(at, i, source, module, kinds);
  }
  at = keep(at, read(LAYOUT));
  for (let count = read(LAYOUT), address = 0; count > 0; count--) {
    const gap = read(LAYOUT), length = read(LAYOUT);
    address += gap >> 2;
    module[at + 1] = 0x41;
    at = putWide(at + 2, address, (gap & 3) + 1);
    module[at] = 0x0b;
    at = keep(put(at + 1, length), length);
    address += length;
  }
  keep(at, read(LAYOUT));
  return module;
}
