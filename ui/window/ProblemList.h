#pragma once

#include "ui/session/Maintenance.h"
#include "ui/session/Records.h"
#include "ui/session/Scans.h"

#include <QDialog>

namespace sonomorph::ui {

/// The files that could not be read, are damaged or have gone, and the facts that are set aside,
/// with their causes and remedies.
class ProblemList : public QDialog {
    Q_OBJECT

public:
    ProblemList(Maintenance& maintenance, Scans& scans, Records& records, QWidget* parent);
};

} // namespace sonomorph::ui
