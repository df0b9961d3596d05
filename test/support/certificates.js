// Given extra certificates, Node 20 parses all of its own at each start, which doubles the time that it takes. The tests
// start thousands of processes, and only those that reach a registry use TLS.

/** Keeps them from every process that is started from now on. */
export function setCertificatesAside() {
  if (process.env.NODE_EXTRA_CA_CERTS) process.env.LINESLICE_EXTRA_CA_CERTS = process.env.NODE_EXTRA_CA_CERTS;
  delete process.env.NODE_EXTRA_CA_CERTS;
}

/** The environment for a process that may reach a registry. */
export const withCertificates = () => ({ NODE_EXTRA_CA_CERTS: process.env.LINESLICE_EXTRA_CA_CERTS, ...process.env });
