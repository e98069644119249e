package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"pdcover/certificate"
	"pdcover/instance"
	"pdcover/internal/atomicfile"
	"pdcover/solver"
)

func certify(in instance.Instance, s *solver.Solution) (*certificate.Certificate, error) {
	cert, err := certificate.New(in.Problem, s)
	if err != nil {
		return nil, failure{fmt.Errorf("no certificate: %w", err)}
	}
	cert.Instance, err = certificate.Digest(in.Problem)
	return cert, err
}

// mayHoldCertificates returns an error if writing certificates to path would lose
// anything but certificates. It goes by content, so a link is judged by its target.
func mayHoldCertificates(path string) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, os.ErrNotExist):
		return nil
	case err != nil:
		return fmt.Errorf("-cert: %s: %w", shown(path), errors.Unwrap(err))
	case info.IsDir():
		return fmt.Errorf("-cert: %s is a folder", shown(path))
	case !info.Mode().IsRegular() || info.Size() == 0:
		return nil
	}
	if _, err := readCertificateFile(path); err != nil {
		return fmt.Errorf("-cert would replace %s, which is not a certificate; it is left as it is\n"+
			"-cert takes the name of the file to write: bench solve -cert NEW.cert FILE", shown(path))
	}
	return nil
}

// streamAt returns the command's own output stream that path names, as /dev/stdout
// does, or nil. Such a file is added to: replacing it would lose what was printed.
func (c *console) streamAt(path string) io.Writer {
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	for _, w := range []io.Writer{c.rawStdout, c.stderr} {
		if f, ok := w.(*os.File); ok {
			if open, err := f.Stat(); err == nil && os.SameFile(info, open) {
				return w
			}
		}
	}
	return nil
}

func (c *console) writeCertificates(path string, certs []*certificate.Certificate) error {
	write := func(w io.Writer) error {
		for _, cert := range certs {
			if err := cert.Write(w); err != nil {
				return err
			}
		}
		return nil
	}
	if w := c.streamAt(path); w != nil {
		return write(w)
	}
	// A file may have come there while the instance was being solved.
	if err := mayHoldCertificates(path); err != nil {
		return err
	}
	return atomicfile.WriteFunc(path, write)
}
