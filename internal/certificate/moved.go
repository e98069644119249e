// Package certificate is the former name of [pdcover/certificate].
package certificate

import "pdcover/certificate"

type Certificate = certificate.Certificate

var New, Read, Digest = certificate.New, certificate.Read, certificate.Digest
