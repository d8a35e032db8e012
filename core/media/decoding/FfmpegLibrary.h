#pragma once

#include "core/base/Result.h"

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
}

namespace sonomorph::decoding {

/// The functions of FFmpeg that we call. Its libraries pull in over a hundred others, which would
/// slow every start, so they are loaded only when a file needs them.
struct FfmpegLibrary {
    decltype(&av_malloc) allocate;
    decltype(&av_free) release;
    decltype(&av_rescale_q) rescale;
    decltype(&av_dict_get) findTag;
    decltype(&av_frame_alloc) newFrame;
    decltype(&av_frame_free) freeFrame;
    decltype(&av_packet_alloc) newPacket;
    decltype(&av_packet_free) freePacket;
    decltype(&av_packet_unref) clearPacket;
    decltype(&avio_alloc_context) newIo;
    decltype(&avio_context_free) freeIo;
    decltype(&av_find_input_format) findDemuxer;
    decltype(&avformat_alloc_context) newContainer;
    decltype(&avformat_open_input) openContainer;
    decltype(&avformat_close_input) closeContainer;
    decltype(&av_read_frame) readPacket;
    decltype(&av_seek_frame) seek;
    decltype(&avcodec_find_decoder) findCodec;
    decltype(&avcodec_descriptor_get) describeCodec;
    decltype(&avcodec_alloc_context3) newCodec;
    decltype(&avcodec_free_context) freeCodec;
    decltype(&avcodec_parameters_to_context) configureCodec;
    decltype(&avcodec_open2) openCodec;
    decltype(&avcodec_flush_buffers) flushCodec;
    decltype(&avcodec_send_packet) sendPacket;
    decltype(&avcodec_receive_frame) receiveFrame;
};

/// Loads FFmpeg once, with its logging off. We read its structures, which differ between major
/// versions, so the version must be the one that we were built for.
const Result<FfmpegLibrary>& ffmpegLibrary();

} // namespace sonomorph::decoding
