// Package pool spreads a calculation over workers that share no memory. The
// first worker leads: it gathers every part's result and sends the reports. The
// page only routes messages, so it never waits on arithmetic.
package pool

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"maps"
	"math"
	"slices"
	"unsafe"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// kind is a message's first byte. A worker answers every message with exactly one.
type kind byte

const (
	startLead   kind = iota // the payload is a Request; answered by updated
	startHelper             // likewise; answered by idle
	compute                 // answered by computed or, from the lead, as absorb is
	absorb                  // the payload is a part's result; answered by updated or idle
	resume                  // answered as absorb is
	conclude                // stops the job; answered by updated
	updated                 // the payload is an update
	computed                // the payload is a part's result
	idle
)

type message struct {
	kind    kind
	part    int
	payload []byte
}

func (m message) encode() []byte {
	return append(binary.LittleEndian.AppendUint32([]byte{byte(m.kind)}, uint32(m.part)), m.payload...)
}

func decode(data []byte) message {
	return message{kind(data[0]), int(binary.LittleEndian.Uint32(data[1:])), data[5:]}
}

// update is the state of the lead's job.
type update struct {
	Report  *report.Report
	Stages  []stage
	Samples int // see calc.Job.Samples
	Done    bool
	Ready   bool // its next stage needs only a message
}

// stage is a run of parts with one label, ending before part End.
type stage struct {
	Label string
	End   int
}

// outline is a request without its inputs' texts and workbooks, which follow it.
type outline struct {
	Request          calc.Request
	Texts, Workbooks map[string]span
}

// span is a place in what follows an outline.
type span struct{ From, To int }

// pack uses gob because, unlike JSON, it carries NaN.
func pack[T outline | update](value T) []byte {
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(value); err != nil {
		panic(err) // both types are plain data
	}
	return data.Bytes()
}

func unpack[T outline | update](data []byte) (value T, rest []byte, err error) {
	reader := bytes.NewReader(data)
	err = gob.NewDecoder(reader).Decode(&value)
	return value, data[len(data)-reader.Len():], err
}

// startMessage returns a message with the request, whose kind is left to be set. Texts and workbooks
// follow the outline as they are, since gob would copy them four times. A workbook that fills several inputs goes once.
func startMessage(r calc.Request) []byte {
	o := outline{Request: r.Clone(), Texts: map[string]span{}, Workbooks: map[string]span{}}
	names, end := slices.Sorted(maps.Keys(r.Inputs)), 0
	next := func(length int) span {
		end += length
		return span{end - length, end}
	}
	for _, name := range names {
		in := r.Inputs[name]
		o.Texts[name] = next(len(in.Text))
		first := names[slices.IndexFunc(names, func(other string) bool { return bytes.Equal(r.Inputs[other].Workbook, in.Workbook) })]
		if first == name {
			o.Workbooks[name] = next(len(in.Workbook))
		}
		o.Workbooks[name], in.Text, in.Workbook = o.Workbooks[first], "", nil
		o.Request.Inputs[name] = in
	}
	head := message{payload: pack(o)}.encode()
	data := make([]byte, len(head)+end)
	body := data[copy(data, head):]
	for name, in := range r.Inputs {
		copy(body[o.Texts[name].From:], in.Text)
		copy(body[o.Workbooks[name].From:], in.Workbook)
	}
	return data
}

// unpackRequest makes no copy of the data, which may be 50 MB, so the payload must never be written to again.
func unpackRequest(payload []byte) (calc.Request, error) {
	o, body, err := unpack[outline](payload)
	for name, in := range o.Request.Inputs {
		text, book := o.Texts[name], o.Workbooks[name]
		if text.To > text.From {
			in.Text = unsafe.String(&body[text.From], text.To-text.From)
		}
		if book.To > book.From {
			in.Workbook = body[book.From:book.To:book.To]
		}
		o.Request.Inputs[name] = in
	}
	return o.Request, err
}

// packResult writes the number of tasks, then each one's length and values. A
// failed part is empty.
func packResult(result calc.Result) (data []byte) {
	if result == nil {
		return nil
	}
	size := 4
	for _, task := range result {
		size += 4 + 8*len(task)
	}
	data = binary.LittleEndian.AppendUint32(make([]byte, 0, size), uint32(len(result)))
	for _, task := range result {
		data = binary.LittleEndian.AppendUint32(data, uint32(len(task)))
		for _, v := range task {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
		}
	}
	return data
}

func unpackResult(data []byte) calc.Result {
	if len(data) == 0 {
		return nil
	}
	result, data := make(calc.Result, binary.LittleEndian.Uint32(data)), data[4:]
	for i := range result {
		result[i], data = make([]float64, binary.LittleEndian.Uint32(data)), data[4:]
		for k := range result[i] {
			result[i][k], data = math.Float64frombits(binary.LittleEndian.Uint64(data)), data[8:]
		}
	}
	return result
}
