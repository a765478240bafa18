#ifndef DXSPV_FORMATS_LZO_H
#define DXSPV_FORMATS_LZO_H

/* Unpacks one block of LZO1X. Like LZ4_decompress_safe, it gives the size, or -1. */
int lzo_decompress(const char *from, char *to, int size, int capacity);

#endif
