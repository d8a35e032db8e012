#include "ui/session/ConflictLines.h"

#include "ui/style/Wording.h"

#include <QObject>

namespace sonomorph::ui {

QStringList conflictLines(std::span<const db::Conflict> conflicts, std::size_t total) {
    constexpr std::size_t mostLines = 8;
    const std::size_t shown = std::min(conflicts.size(), mostLines);
    QStringList lines;
    for (db::Conflict conflict : conflicts.first(shown)) {
        conflict.path.erase(0, conflict.path.rfind('/') + 1);
        lines << toQString(db::wordsFor(conflict));
    }
    if (total > shown) {
        lines << QObject::tr("and %1 more").arg(countText(total - shown));
    }
    return lines;
}

} // namespace sonomorph::ui
