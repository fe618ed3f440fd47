// Every function of a library that is not there is this one. A program links with it and starts,
// but cannot get far.
#include <stdio.h>
#include <stdlib.h>

void absent(void);
void absent(void)
{
    (void)fputs("a function of " LIBRARY " was called, which is not here\n", stderr);
    exit(99);
}
