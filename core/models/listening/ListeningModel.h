#pragma once

#include "core/analysis/similarity/Space.h"
#include "core/models/inference/Packing.h"
#include "core/models/listening/EmbeddingTable.h"

#include <memory>
#include <stdexcept>

namespace sonomorph::listening {

/// The model is absent or damaged. The message says what to do.
class ModelUnusable : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A class that a model can assign to a sound.
struct Label {
    std::string name;
    std::string categoryId; ///< in the Universal Category System; empty if it names no source
};

/// What a text query asks for: labels, a rotated direction in the embedding space, or both.
struct Understanding {
    std::vector<LabelWeight> labels; ///< the heaviest first; the weights add up to 1
    std::optional<Direction> direction;
    /// From 0 if the model does not know the words, to 1 if it has an exact match for them.
    float sureness = 0;
};

/// Computes embeddings of sounds, and maps words to them. Each of its files is loaded when first
/// needed, so any function may throw ModelUnusable. For one thread at a time.
class ListeningModel {
public:
    virtual ~ListeningModel() = default;

    /// One embedding for all the passages, which are mono at the model's rate; none for silence.
    virtual std::optional<Embedding> embed(std::span<const std::vector<float>> passages) = 0;

    virtual Understanding understand(std::string_view words) = 0;

    virtual const std::vector<Label>& labels() = 0;

    /// Precomputes what would make loading slow, and caches it in the model's folder.
    virtual void prepare() = 0;
};

struct ModelFile {
    std::string_view name;
    inference::Checksum checksum;
    std::string_view address;
    /// If the address is that of a zip archive: its checksum, and the entry that is this file.
    inference::Checksum archiveChecksum;
    std::string_view entry;

    inference::Checksum publishedChecksum() const {
        return entry.empty() ? checksum : archiveChecksum;
    }
};

/// All that installing, scanning, storing and searching know of a model.
struct ModelDescription {
    std::string_view name;
    std::string_view licence;
    similarity::Space space;
    std::size_t labelCount = 0;
    int sampleRateHz = 0;
    double windowS = 0; ///< the length of one inference window
    std::span<const ModelFile> files;
    ModelFile runtime; ///< ONNX Runtime, for a system that has none
    std::unique_ptr<ListeningModel> (*open)(const std::filesystem::path& folder) = nullptr;
};

} // namespace sonomorph::listening
