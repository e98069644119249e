package main

import (
	"errors"
	"fmt"
	"os"

	"pdcover/certificate"
	"pdcover/instance"
)

func runVerify(c *console, args []string) error {
	flags := newFlags("verify [flags] FILE CERT")
	reading := readFlags(flags)
	paths, err := c.parse(flags, args)
	if err != nil {
		return err
	}
	if len(paths) != 2 || paths[0] == "-" && paths[1] == "-" {
		return badUsage(flags, "verify takes an instance file and its certificate")
	}
	instances, err := c.read(paths[0], reading)
	if err != nil {
		return err
	}
	certs, err := c.readCertificates(paths[1])
	if err != nil {
		return err
	}
	if len(certs) != len(instances) {
		return failure{fmt.Errorf("%s has %d instances, but %s has %d certificates", shown(paths[0]), len(instances), shown(paths[1]), len(certs))}
	}
	for i, in := range instances {
		cert := certs[i]
		if err := verify(in, cert); err != nil {
			c.report(about(in, failure{fmt.Errorf("bad certificate: %w", err)}))
			continue
		}
		c.printf("%s: verified: x costs %s, every solution costs at least %s, proved ratio %s",
			shown(in.Name), upperText(value(in, cert.Cost)), lowerText(value(in, cert.Dual)), ratioText(cert.Cost, cert.Dual))
		if in.Maximize {
			c.printf("; it packs %s, and no solution more than %s", lowerText(in.Value(cert.Cost)), upperText(in.Value(cert.Dual)))
		} else if !in.Offset.IsZero() {
			c.printf(" without the constant %s", upperText(in.Offset))
		}
		c.printf("\n")
	}
	return nil
}

func (c *console) readCertificates(path string) ([]*certificate.Certificate, error) {
	if path == "-" {
		return certificate.Read(c.stdin, "stdin")
	}
	return readCertificateFile(path)
}

func readCertificateFile(path string) ([]*certificate.Certificate, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", shown(path), errors.Unwrap(err))
	}
	defer f.Close()
	return certificate.Read(f, shown(path))
}

// verify compares digests last, so that a changed instance is named by the row or
// column that it breaks, if it breaks one.
func verify(in instance.Instance, cert *certificate.Certificate) error {
	if err := cert.Check(in.Problem); err != nil {
		return err
	}
	digest, err := certificate.Digest(in.Problem)
	if err == nil && digest != cert.Instance {
		return errors.New("it was written for a different instance, although no row or column of this one is violated")
	}
	return err
}
