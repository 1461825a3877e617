// Package e2e tests and measures the built page in real browsers.
//
// The tests need Chromium on the PATH, or named by RHOSCOPE_CHROMIUM. Without
// it they skip, or fail under CI=true.
package e2e
