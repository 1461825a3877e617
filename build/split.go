package build

import (
	"encoding/binary"
	"fmt"
)

// The streams of a split module, in the order in which join.js reads them.
const (
	layout    = iota // counts and lengths, and the gaps between data segments
	code             // instructions, less the operands below
	offsets          // of loads and stores
	calls            // the functions called
	addresses        // constants of three or four bytes, which mostly point into the data
	resumes          // where a function goes on after a call, as steps
	tables           // the targets of br_table, as steps
	verbatim         // the data and the other sections
	streamCount
)

// WebAssembly's opcodes, and two that it leaves free.
const (
	opBlock, opLoop, opIf, opEnd       = 0x02, 0x03, 0x04, 0x0b
	opBr, opBrIf, opBrTable            = 0x0c, 0x0d, 0x0e
	opCall, opCallIndirect             = 0x10, 0x11
	opLocalGet, opGlobalSet            = 0x20, 0x24
	opFirstAccess, opLastAccess        = 0x28, 0x3e
	opMemorySize, opI32, opI64         = 0x3f, 0x41, 0x42
	opF32, opF64, opLastNumeric, opExt = 0x43, 0x44, 0xc4, 0xfc
	opAddress, opResume                = 0xfe, 0xff
)

// splitter reads a module and deals its bytes to the streams. It panics at what join.js could not restore.
type splitter struct {
	rest    []byte
	streams [streamCount][]byte
}

// split rewrites a module so that it compresses a fifth better: like goes with like, and numbers that
// differ in each function become ones that repeat. It returns the streams' lengths, then the streams.
func split(module []byte) (joined []byte, err error) {
	s := splitter{rest: module[:len(module):len(module)]}
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("cannot pack the module at byte %d: %v", len(module)-len(s.rest), cause)
		}
	}()
	const preamble, codeSection, dataSection = 8, 10, 11
	s.put(layout, uint32(len(module)))
	for i := range s.enter(preamble, codeSection) {
		s.function(i)
	}
	end := uint32(0)
	for range s.enter(0, dataSection) {
		end = s.segment(end)
	}
	s.keep(len(s.rest))
	for _, stream := range s.streams {
		joined = binary.LittleEndian.AppendUint32(joined, uint32(len(stream)))
	}
	for _, stream := range s.streams {
		joined = append(joined, stream...)
	}
	return joined, nil
}

func (s *splitter) take(n int) (taken []byte) {
	taken, s.rest = s.rest[:n], s.rest[n:]
	return taken
}

func (s *splitter) write(stream int, data ...byte) {
	s.streams[stream] = append(s.streams[stream], data...)
}

func (s *splitter) put(stream int, n uint32) {
	s.streams[stream] = binary.AppendUvarint(s.streams[stream], uint64(n))
}

// number takes the bytes of one LEB128 number.
func (s *splitter) number() []byte {
	n := 1
	for s.rest[n-1] >= 0x80 {
		n++
	}
	return s.take(n)
}

// unsigned takes a number that join.js writes afresh, in its shortest form.
func (s *splitter) unsigned() uint32 {
	text := s.number()
	n, _ := binary.Uvarint(text)
	if len(text) > 5 || n >= 1<<31 || len(text) > 1 && text[len(text)-1] == 0 {
		panic("a number is padded or too large")
	}
	return uint32(n)
}

func (s *splitter) keep(n int) {
	s.put(layout, uint32(n))
	s.write(verbatim, s.take(n)...)
}

// enter keeps everything up to the first entry of a section, and returns the number of entries.
func (s *splitter) enter(skip int, section byte) uint32 {
	ahead := splitter{rest: s.rest[skip:]}
	for ahead.take(1)[0] != section {
		size, _ := binary.Uvarint(ahead.number())
		ahead.take(int(size))
	}
	ahead.number()
	count := ahead.unsigned()
	s.keep(len(s.rest) - len(ahead.rest))
	s.put(layout, count)
	return count
}

// segment deals a data segment, given where in memory the last one ended, and returns where this one ends.
func (s *splitter) segment(last uint32) uint32 {
	head, address, tail := s.take(2), s.number(), s.take(1)
	if head[0] != 0 || head[1] != opI32 || len(address) > 4 || tail[0] != opEnd {
		panic("a data segment has no plain address")
	}
	start, _ := binary.Uvarint(address)
	s.put(layout, (uint32(start)-last)<<2|uint32(len(address)-1))
	length := s.unsigned()
	s.keep(int(length))
	return uint32(start) + length
}

func (s *splitter) function(index uint32) {
	s.put(layout, s.unsigned())
	locals := s.unsigned()
	s.put(layout, locals)
	for range 2 * locals {
		s.put(layout, s.unsigned())
	}
	resume := uint16(0)
	for depth := 0; depth >= 0; {
		op := s.take(1)[0]
		if op == opI64 {
			resume = s.constant(index, resume)
			continue
		}
		s.write(code, op)
		switch op {
		case opBlock, opLoop, opIf:
			depth++
			s.write(code, s.number()...)
		case opEnd:
			depth--
		case opBr, opBrIf: // counted from the outside, a target is the same all through the function
			s.put(code, uint32(depth)-s.unsigned())
		default:
			s.operands(op)
		}
	}
}

// constant deals an i64.const. Before each call Go stores where to go on: the function's
// index plus 4096, above 16 bits that count up through the function. It returns the latest count.
func (s *splitter) constant(function uint32, resume uint16) uint16 {
	text := s.number()
	n, _ := binary.Uvarint(text)
	switch {
	case len(text) == 5 && n < 1<<31 && uint32(n>>16) == function+4096:
		s.write(code, opResume)
		s.put(resumes, uint32(uint16(n)-resume))
		return uint16(n)
	case len(text) == 3 || len(text) == 4:
		s.write(code, opAddress)
		s.write(addresses, text...)
	default:
		s.write(code, opI64)
		s.write(code, text...)
	}
	return resume
}

func (s *splitter) operands(op byte) {
	const memoryCopy, memoryFill, lastTruncation = 10, 11, 7
	switch {
	case op == opBrTable:
		count, last := s.unsigned(), uint32(0)
		s.put(tables, count)
		for range count + 1 {
			target := s.unsigned()
			s.put(tables, target-last)
			last = target
		}
	case op == opCall:
		s.write(calls, s.number()...)
	case op == opCallIndirect:
		s.write(code, s.number()...)
		s.write(code, s.number()...)
	case op >= opLocalGet && op <= opGlobalSet, op >= opMemorySize && op <= opI32:
		s.write(code, s.number()...)
	case op >= opFirstAccess && op <= opLastAccess:
		s.write(code, s.take(1)...)
		s.write(offsets, s.number()...)
	case op == opF32:
		s.write(code, s.take(4)...)
	case op == opF64:
		s.write(code, s.take(8)...)
	case op == opExt && s.rest[0] == memoryCopy:
		s.write(code, s.take(3)...)
	case op == opExt && s.rest[0] == memoryFill:
		s.write(code, s.take(2)...)
	case op == opExt && s.rest[0] <= lastTruncation:
		s.write(code, s.take(1)...)
	case op > opLastNumeric:
		panic(fmt.Sprintf("unknown instruction %#x", op))
	}
}
