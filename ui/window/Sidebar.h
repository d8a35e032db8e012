#pragma once

#include "ui/session/Session.h"

#include <QTabWidget>

namespace sonomorph::ui {

/// The tabs in which a query is put together: shape, folders and collections.
class Sidebar : public QTabWidget {
    Q_OBJECT

public:
    explicit Sidebar(Session& session, QWidget* parent = nullptr);

signals:
    void folderMenuWanted(const std::filesystem::path& folder, QPoint place);
};

} // namespace sonomorph::ui
