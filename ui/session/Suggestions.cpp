#include "ui/session/Suggestions.h"

namespace sonomorph {

Suggestions::Suggestions(const std::filesystem::path& libraryFile) : thread_(libraryFile) {
    connect(&thread_.worker(), &Worker::failed, this, &Suggestions::failed);
}

void Suggestions::ask(SoundId sound) {
    thread_.postLatest(0, [this, sound](Library& library) {
        if (!suggester_) {
            suggester_.emplace(library);
        }
        return [this, sound, tags = suggester_->tagsFor(sound)] { emit found({sound, tags}); };
    });
}

} // namespace sonomorph
