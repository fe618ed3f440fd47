// Stands in for GEOS's own. Under Wine the tests call the host's GEOS, which takes its arguments as
// Linux passes them.
#pragma once
#define GEOS_DLL __attribute__((sysv_abi))
