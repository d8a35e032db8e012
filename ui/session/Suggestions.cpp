#include "ui/session/Suggestions.h"

namespace sonomorph::ui {

Suggestions::Suggestions(const std::filesystem::path& libraryFile) : thread_(libraryFile) {
    connect(&thread_.jobs(), &JobThread::failed, this, &Suggestions::failed);
}

void Suggestions::ask(db::SoundId sound) {
    thread_.postLatest(0, [this, sound](db::Library& library) {
        if (!suggester_) {
            suggester_.emplace(library);
        }
        return [this, sound, tags = suggester_->tagsFor(sound)] { emit found({sound, tags}); };
    });
}

} // namespace sonomorph::ui
