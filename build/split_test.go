package build

import (
	"bytes"
	"os/exec"
	"testing"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestJoinRestoresTheModuleByteForByte(t *testing.T) {
	node, err := exec.LookPath("node")
	if err != nil {
		testenv.Missing(t, "Node.js, to run join.js")
	}
	module := testenv.Must(compile(".."))
	const pipe = `process.stdout.write(joinModule(new Uint8Array(require("fs").readFileSync(0)).buffer))`
	command := exec.Command(node, "-e", join+pipe)
	command.Stdin = bytes.NewReader(testenv.Must(split(module)))
	if got, err := command.Output(); err != nil || !bytes.Equal(got, module) {
		t.Errorf("%d bytes came back as %d others: %v", len(module), len(got), err)
	}
}

func TestSplitRefusesWhatItCouldNotRestore(t *testing.T) {
	const head = "\x00asm\x01\x00\x00\x00\x0a\x00\x01\x00\x00" // up to the instructions of one function
	for rest, want := range map[string]string{
		"\xfd\x0b":                         "unknown instruction 0xfd",
		"\xfc\x08\x0b":                     "unknown instruction 0xfc",
		"\x0c\x80\x00\x0b":                 "padded",
		"\x0b\x0b\x00\x01\x01\x00\x00\x00": "no plain address",
		"\x01":                             "at byte 14",
	} {
		testenv.Refused(t, testenv.ErrorOf(split([]byte(head+rest))), want)
	}
}
