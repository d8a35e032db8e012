#pragma once

#include "core/analysis/morphology/Profile.h"

#include <QIcon>

namespace sonomorph::ui {

/// The name of a class's icon. A repeated element's profiles share the icons of the whole sound's.
QString iconName(morphology::Profile profile, morphology::ClassIndex classIndex);

/// Draws "actions/NAME" or "classes/NAME" in one colour, as large as fits, sharp at any scale.
void paintIcon(QPainter& painter, const QRect& box, const QString& name, const QColor& colour);

/// The small triangle that points down at a sound's peak.
void paintPeakMark(QPainter& painter, QPointF top);

/// Icons for buttons and menus, which follow the theme.
QIcon actionIcon(const QString& name);
QIcon classIcon(morphology::Profile profile, morphology::ClassIndex classIndex);

QIcon applicationIcon();

} // namespace sonomorph::ui
