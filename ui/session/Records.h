#pragma once

#include "db/engine/Clips.h"
#include "db/engine/history/Steps.h"
#include "db/store/sounds/Sounds.h"
#include "ui/session/LibraryThread.h"

namespace sonomorph::ui {

/// The sound that the player and the inspector show, and which part of it.
struct Focus {
    std::shared_ptr<const db::SoundDetails> sound; ///< null for none
    db::PartNumber part = db::wholePart;

    bool isAlone = false; ///< the event was chosen by itself, and not its file

    db::Hit hit() const { return {sound->sound, part, 0, isAlone && part != db::wholePart}; }
    const analysis::Part& shownPart() const;

    /// Of all its split files, if it has those.
    std::size_t channelCount() const;

    /// Of the file, or of the event if that is alone.
    db::Annotations annotations() const;
    /// One of `summaryKeys()`; none if undefined.
    std::optional<float> descriptor(std::string_view key) const;
};

/// Reads single sounds from the library and makes the user's edits, which it can undo. Pages
/// of a list, the sound in focus and edits each have a thread, so none waits for another.
class Records : public QObject {
    Q_OBJECT

public:
    using Rows = std::vector<std::optional<db::SoundRow>>;
    /// Puts an edit together off the window's thread, and may read the library for that.
    using EditMaker = std::function<db::Edit(db::Engine&)>;

    explicit Records(LibraryFile& file);

    void fetch(std::vector<db::Hit> hits, std::function<void(const Rows&)> done);

    /// Of these hits, or of the collection if one is named, as their files are now.
    void fetchClips(std::vector<db::Hit> hits, std::string collection,
                    std::function<void(const db::ClipChoice&)> done);

    const Focus& focus() const { return focus_; }
    /// `focusMoved` follows, once the sound has been read.
    void moveFocus(db::Hit hit, bool wantsToPlay);
    void focusPart(db::PartNumber part);
    void refreshFocus();

    /// `title` names the step in the menu: "Undo rating".
    void apply(const QString& title, db::Edit edit);
    void perform(const QString& title, EditMaker makeEdit);
    /// Gives or takes the tags that a text names.
    void setTags(const std::vector<db::Hit>& hits, const std::string& text, bool present);
    void importTable(const std::filesystem::path& file, bool overwrites = false);

    /// Lets `undo` take back a step that another thread of this window has taken.
    void noteStep(const QString& title, const db::Applied& applied);

    /// These go through this window's own steps, and leave those of others alone.
    void undo();
    void redo();

    /// Undoes any step in the history, or redoes it if it is undone.
    void reverse(const db::Step& step);

    bool isIdle() const { return pages_.isIdle() && details_.isIdle() && edits_.isIdle(); }

signals:
    void focusMoved(const sonomorph::ui::Focus& focus, bool wantsToPlay);
    /// It is the same sound, but another part is shown or the library says otherwise of it.
    void focusUpdated(const sonomorph::ui::Focus& focus);
    /// The titles are empty where there is no such step.
    void edited(const QString& undoTitle, const QString& redoTitle);
    /// Values have lost to later ones in an import. `outdated` of them were rows of the table.
    void importConflicted(const std::filesystem::path& table, const QStringList& conflicts,
                          std::size_t outdated);
    void reported(const QString& outcome);
    void failed(const QString& reason);

private:
    struct Step {
        QString title;
        db::StepId id;
    };

    void takeNewStep(const QString& title, std::function<db::Applied(db::Engine&)> step);
    void addStep(const QString& title, db::StepId step);
    void takeStep(std::vector<Step>& from, std::vector<Step>& to);
    void reportSplitting(const db::Applied& applied);
    JobThread::Reply reportEdit();

    Focus focus_;
    // These belong to `edits_`, so that an undo follows an edit that is still under way.
    std::vector<Step> undoable_;
    std::vector<Step> redoable_;
    LibraryThread pages_;
    LibraryThread details_;
    LibraryThread edits_;
};

} // namespace sonomorph::ui
