#include "core/media/decoding/FfmpegLibrary.h"

#include "core/base/system/SharedLibrary.h"
#include "core/media/decoding/Damage.h"

#include <string>

namespace sonomorph::decoding {
namespace {

/// Loads libavformat, which brings in libavcodec and libavutil.
system::SharedLibrary containerLibrary(unsigned major) {
    return system::SharedLibrary(("libavformat.so." + std::to_string(major)).c_str());
}

/// Zero if the library is missing.
unsigned versionOf(const system::SharedLibrary& find, const char* function) {
    unsigned (*version)() = nullptr;
    return find(version, function) ? version() : 0;
}

/// Within a major version fields are only appended. The newest field that we read is from 5.1.
bool hasOurStructures(const system::SharedLibrary& find) {
    const unsigned utilities = versionOf(find, "avutil_version");
    return AV_VERSION_MAJOR(versionOf(find, "avformat_version")) == LIBAVFORMAT_VERSION_MAJOR &&
           AV_VERSION_MAJOR(versionOf(find, "avcodec_version")) == LIBAVCODEC_VERSION_MAJOR &&
           AV_VERSION_MAJOR(utilities) == LIBAVUTIL_VERSION_MAJOR &&
           utilities >= AV_VERSION_INT(57, 28, 0);
}

Failure missingFfmpeg() {
    constexpr unsigned firstMajor = 57;
    constexpr unsigned lastMajor = LIBAVFORMAT_VERSION_MAJOR + 10;
    const std::string need =
        std::string(damage::needsFfmpeg) + AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR);
    for (unsigned major = lastMajor; major >= firstMajor; --major) {
        if (const unsigned found = versionOf(containerLibrary(major), "avformat_version")) {
            return {need + ", and cannot use version " + std::to_string(AV_VERSION_MAJOR(found)) +
                    "." + std::to_string(AV_VERSION_MINOR(found)) +
                    ", which is installed; get a Sonomorph that was built for this system"};
        }
    }
    return {need + ", which is not installed"};
}

Result<FfmpegLibrary> load() {
    const system::SharedLibrary find = containerLibrary(LIBAVFORMAT_VERSION_MAJOR);
    FfmpegLibrary library{};
    decltype(&av_log_set_level) setLogLevel = nullptr;
    const bool isWhole =
        hasOurStructures(find) && find(setLogLevel, "av_log_set_level") &&
        find(library.allocate, "av_malloc") && find(library.release, "av_free") &&
        find(library.rescale, "av_rescale_q") && find(library.findTag, "av_dict_get") &&
        find(library.newFrame, "av_frame_alloc") && find(library.freeFrame, "av_frame_free") &&
        find(library.newPacket, "av_packet_alloc") && find(library.freePacket, "av_packet_free") &&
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
        return missingFfmpeg();
    }
    setLogLevel(AV_LOG_QUIET);
    return library;
}

} // namespace

const Result<FfmpegLibrary>& ffmpegLibrary() {
    static const Result<FfmpegLibrary> library = load();
    return library;
}

} // namespace sonomorph::decoding
