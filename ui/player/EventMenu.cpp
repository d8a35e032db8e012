#include "ui/player/EventMenu.h"

#include "db/engine/history/Splits.h"
#include "ui/style/Controls.h"
#include "ui/style/Wording.h"

namespace sonomorph::ui {

EventMenu::EventMenu(Transport& transport, QWidget* parent)
    : QMenu(tr("Split into takes"), parent) {
    using EditFor = std::function<Result<db::Edit>(const db::SoundDetails&)>;
    const auto add = [&](const char* name, const QString& text, const QKeySequence& key,
                         const EditFor& editFor) {
        addCommand(*this, name, text, key, [this, &transport, editFor] {
            if (!transport.focus().sound) {
                return;
            }
            if (const Result<db::Edit> edit = editFor(*transport.focus().sound)) {
                emit changeWanted(tr("splitting"), *edit);
            } else {
                emit failed(toQString(edit.failure().reason));
            }
        });
    };
    const auto finerBy = [](int steps) {
        return [steps](const db::SoundDetails& sound) {
            return db::Edit{db::SetFineness{sound.sound, sound.splitting.fineness + steps}};
        };
    };
    add("splitHere", tr("Split here"), Qt::Key_B, [&transport](const db::SoundDetails& sound) {
        return db::splitAt(sound, transport.positionS());
    });
    add("joinEvents", tr("Join the events in the region"), tr("Shift+B"),
        [&transport](const db::SoundDetails& sound) {
            return db::joinWithin(sound, transport.region().value_or(TimeSpan()));
        });
    add("splitFiner", tr("Split more finely"), tr("Ctrl+B"), finerBy(1));
    add("splitCoarser", tr("Split more coarsely"), tr("Ctrl+Shift+B"), finerBy(-1));
    add("resetSplitting", tr("Split as analysed"), {}, db::resetSplitting);
}

} // namespace sonomorph::ui
