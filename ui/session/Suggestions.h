#pragma once

#include "db/engine/Suggester.h"
#include "ui/session/LibraryThread.h"

namespace sonomorph::ui {

struct Suggested {
    db::SoundId sound{};
    std::vector<db::SuggestedTag> tags;
    listening::Naming naming;
};

/// Finds the tags to suggest for a sound. Training is slow, so it has its own thread.
class Suggestions : public QObject {
    Q_OBJECT

public:
    explicit Suggestions(LibraryFile& file);

    /// `found` follows, at least for the latest call.
    void ask(db::SoundId sound);

    bool isIdle() const { return thread_.isIdle(); }

signals:
    void found(const sonomorph::ui::Suggested& suggested);
    void failed(const QString& reason);

private:
    LibraryThread thread_;
};

} // namespace sonomorph::ui
