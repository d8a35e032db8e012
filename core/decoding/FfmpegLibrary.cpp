#include "core/decoding/FfmpegLibrary.h"

#include "core/system/SharedLibrary.h"

#include <optional>

namespace sonomorph::decoding {
namespace {

std::optional<FfmpegLibrary> load() {
    // libavcodec and libavutil come with it.
    const system::SharedLibrary find("libavformat.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR));
    FfmpegLibrary library{};
    decltype(&av_log_set_level) setLogLevel = nullptr;
    const bool isWhole =
        find(setLogLevel, "av_log_set_level") && find(library.allocate, "av_malloc") &&
        find(library.release, "av_free") && find(library.rescale, "av_rescale_q") &&
        find(library.findTag, "av_dict_get") && find(library.newFrame, "av_frame_alloc") &&
        find(library.freeFrame, "av_frame_free") && find(library.newPacket, "av_packet_alloc") &&
        find(library.freePacket, "av_packet_free") &&
        find(library.clearPacket, "av_packet_unref") && find(library.newIo, "avio_alloc_context") &&
        find(library.freeIo, "avio_context_free") &&
        find(library.findDemuxer, "av_find_input_format") &&
        find(library.newContainer, "avformat_alloc_context") &&
        find(library.openContainer, "avformat_open_input") &&
        find(library.closeContainer, "avformat_close_input") &&
        find(library.readPacket, "av_read_frame") && find(library.seek, "av_seek_frame") &&
        find(library.findCodec, "avcodec_find_decoder") &&
        find(library.describeCodec, "avcodec_descriptor_get") &&
        find(library.newCodec, "avcodec_alloc_context3") &&
        find(library.freeCodec, "avcodec_free_context") &&
        find(library.configureCodec, "avcodec_parameters_to_context") &&
        find(library.openCodec, "avcodec_open2") &&
        find(library.flushCodec, "avcodec_flush_buffers") &&
        find(library.sendPacket, "avcodec_send_packet") &&
        find(library.receiveFrame, "avcodec_receive_frame");
    if (!isWhole) {
        return std::nullopt;
    }
    setLogLevel(AV_LOG_QUIET);
    return library;
}

} // namespace

const FfmpegLibrary* ffmpegLibrary() {
    static const std::optional<FfmpegLibrary> library = load();
    return library ? &*library : nullptr;
}

} // namespace sonomorph::decoding
