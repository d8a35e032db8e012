#include "ui/session/Suggestions.h"

namespace sonomorph::ui {

Suggestions::Suggestions(LibraryFile& file) : thread_(file) {
    connect(&thread_, &JobThread::failed, this, &Suggestions::failed);
}

void Suggestions::ask(db::SoundId sound) {
    thread_.postLatest(0, [this, sound](db::Engine& library) {
        Suggested suggested{sound, library.suggester().tagsFor(sound)};
        try {
            suggested.naming = library.suggester().namingFor(sound).value_or(listening::Naming());
        } catch (const listening::ModelUnusable&) {
            suggested.naming = {}; // scans and searches already report a damaged model
        }
        return [this, suggested] { emit found(suggested); };
    });
}

} // namespace sonomorph::ui
