#include "src/remote/encoding/deflater.hpp"

#include "os/scope_exit.hpp"

namespace remote {

Deflater::Deflater() = default;

Deflater::~Deflater()
{
    if (stream_)
        ::deflateEnd(stream_.get());
}

Bytes Deflater::compress(Bytes input, int level)
{
    // Up to the viewers' default of 2, speed matters most. zlib's levels above 6 gain next to nothing on pixels.
    level = std::clamp(level - 1, 1, 6);
    if (!stream_) {
        auto stream = std::make_unique<z_stream>();
        if (deflateInit(stream.get(), level) != Z_OK)
            throw std::bad_alloc{};
        stream_ = std::move(stream);
        level_ = level;
    }
    z_stream& stream = *stream_;
    output_.consume(output_.size());
    const auto with_room = [&](auto step) {
        const auto room = output_.room(input.size() / 2 + 1024);
        stream.next_out = room.data();
        stream.avail_out = room.size();
        step();
        output_.commit(room.size() - stream.avail_out);
    };
    if (std::exchange(level_, level) != level)
        with_room([&] { ::deflateParams(&stream, level, Z_DEFAULT_STRATEGY); });
    stream.next_in = const_cast<Bytef*>(input.data());
    stream.avail_in = input.size();
    do
        with_room([&] { ::deflate(&stream, Z_SYNC_FLUSH); });
    while (stream.avail_out == 0);
    return output_.bytes();
}

std::string inflate_start(Bytes input, std::size_t limit)
{
    z_stream stream{.next_in = const_cast<Bytef*>(input.data()), .avail_in = static_cast<uInt>(input.size())};
    if (inflateInit(&stream) != Z_OK)
        throw std::bad_alloc{};
    const os::ScopeExit end{[&] { ::inflateEnd(&stream); }};
    std::string text;
    for (int status = Z_OK; status == Z_OK && text.size() < limit;) {
        text.resize(std::min(2 * text.size() + 4096, limit));
        stream.next_out = reinterpret_cast<Bytef*>(text.data()) + stream.total_out;
        stream.avail_out = text.size() - stream.total_out;
        status = ::inflate(&stream, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
            throw ProtocolError{"its compressed data is corrupt"};
        text.resize(stream.total_out);
    }
    return text;
}

} // namespace remote
