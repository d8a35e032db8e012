#pragma once

#include "core/models/listening/Naming.h"
#include "core/models/suggestion/TagModel.h"
#include "db/store/file/Revision.h"
#include "db/store/sounds/Sounds.h"
#include "db/store/sounds/TagExamples.h"

#include <map>

namespace sonomorph::db {

struct SuggestedTag {
    std::string tag;
    float confidence = 0;

    bool operator==(const SuggestedTag&) const = default;
};

/// Learns the user's tags from the sounds that have them, and suggests them for others. It never
/// writes. Each tag's model is cached until its examples change, so keep one Suggester while a
/// library is open, and use it on the library's thread.
class Suggester {
public:
    explicit Suggester(Library& library) : library_(library) {}

    /// For each tag, up to `limit` sounds that seem to deserve it and neither have it nor were
    /// refused it, the surest first. A hit's score is the confidence. A tag that too few sounds
    /// have gives a failure. It takes one pass over the library.
    std::vector<Result<std::vector<Hit>>> soundsForEach(std::span<const std::string> tags,
                                                        float leastConfidence, std::size_t limit);

    /// The tags suggested for one sound, by falling confidence.
    std::vector<SuggestedTag> tagsFor(SoundId sound);

    /// The category and words that the model predicts for a sound, except tags that it has or was
    /// refused; none if it has no embedding. Throws ModelUnusable.
    std::optional<listening::Naming> namingFor(SoundId sound);

private:
    struct Learnt {
        TagExamples examples;
        suggestion::TagModel model;
        std::int64_t revision = 0; ///< of the library when the examples were last found unchanged
    };

    void refreshSpace();
    /// Brings the models of these tags up to date, on all cores.
    void learn(std::span<const std::string> keys);
    /// The cached model; null if too few sounds had the tag.
    const suggestion::TagModel* modelOf(const std::string& key) const;

    Library& library_;
    std::int64_t revision_ = -1;
    std::optional<SoundsMark> sounds_;
    VectorBasis basis_;
    std::size_t sampledFrom_ = 0;
    suggestion::LibrarySpace space_{std::span<const suggestion::SoundVectors>()};
    std::map<std::string, Learnt> learnt_;
    std::unique_ptr<listening::ListeningModel> model_;
};

} // namespace sonomorph::db
