#include "ui/session/Suggestions.h"

namespace sonomorph::ui {

Suggestions::Suggestions(LibraryFile& file) : thread_(file, db::Library::Use::Read) {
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
