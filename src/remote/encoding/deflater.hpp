#pragma once

#include "os/handle.hpp"
#include "src/remote/encoding/bytes.hpp"

#include <zlib.h>

namespace remote {

/// A zlib stream that lasts for a whole connection. It takes its memory when it is first used.
class Deflater : os::Pinned {
public:
    Deflater();
    ~Deflater();

    /// Compresses `input`, and flushes the stream so that the peer can inflate all of it. `level` is RFB's, from 0 to
    /// 9. The result is valid until the next call. Throws std::bad_alloc.
    Bytes compress(Bytes input, int level);

private:
    std::unique_ptr<z_stream> stream_;
    int level_ = 0;
    os::ByteQueue output_;
};

/// Inflates the start of a zlib stream, which need not be finished, to at most `limit` bytes. Throws ProtocolError.
std::string inflate_start(Bytes input, std::size_t limit);

} // namespace remote
