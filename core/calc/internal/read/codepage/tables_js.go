package codepage

// decoder knows no code page until a host lends its own.
var decoder Decoder = func(string, []byte) (string, bool) { return "", false }
