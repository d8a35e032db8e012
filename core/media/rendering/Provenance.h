#pragma once

#include "core/media/decoding/Chunks.h"
#include "core/media/metadata/Metadata.h"
#include "core/media/rendering/Recipe.h"
#include "core/media/rendering/WavWriter.h"
#include "core/signal/audio/AudioSource.h"

namespace sonomorph::rendering {

/// The source's metadata and how the render derives from it: the input for the render's chunks.
struct Provenance {
    std::string sourceName;
    decoding::ChunkFile chunks;
    metadata::Metadata own;
    Fields fields; ///< with the user's edits
    int sourceRateHz = 0;
    std::int64_t firstFrame = 0; ///< of the source

    audio::AudioFormat format;
    audio::ChannelLayout layout;
    bool isLayoutInFormat = false;            ///< the `fmt ` chunk describes the layout in full
    std::vector<std::size_t> origins;         ///< as `Routing` gives them
    std::vector<std::string> splitTrackNames; ///< one for each split file
    bool hasSameChannels = false;
    bool hasSameTimeline = false; ///< all of the source, at its rate, speed and direction
    bool hasSameSamples = false;

    /// Whether the user has changed or hidden a field that the source has.
    bool isEdited(const std::string& field) const {
        return own.fields.contains(field) &&
               (!fields.contains(field) || fields.at(field) != own.fields.at(field));
    }

    std::string field(const std::string& name) const {
        return fields.contains(name) ? fields.at(name) : "";
    }

    /// The body of a chunk, up to `mostTagBytes`. Its id is matched in any letter case.
    std::string chunk(std::string_view smallId) const;
};

} // namespace sonomorph::rendering
