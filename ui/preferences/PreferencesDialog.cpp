#include "ui/preferences/PreferencesDialog.h"

#include "ui/preferences/KeysPage.h"
#include "ui/style/Controls.h"

#include <QBoxLayout>
#include <QPushButton>
#include <QScreen>
#include <QTabBar>
#include <QTabWidget>

namespace sonomorph::ui {

PreferencesDialog::PreferencesDialog(const GeneralPage::Subjects& subjects, KeyMap& keys,
                                     Page first, QWidget* parent)
    : QDialog(parent) {
    setWindowTitle(tr("Preferences"));
    resize(QSize(620, 600).boundedTo(screen()->availableSize() * 0.92));
    auto* pages = new QTabWidget;
    pages->setAccessibleName(windowTitle());
    pages->tabBar()->setAccessibleName(tr("Pages"));
    pages->addTab(scrolling(new GeneralPage(subjects)), tr("General"));
    pages->addTab(new KeysPage(keys), tr("Keys"));
    pages->setCurrentIndex(static_cast<int>(first));
    QPushButton* close = pushButton("closePreferences", tr("Close"));
    connect(close, &QPushButton::clicked, this, &QDialog::accept);

    auto* bottom = new QHBoxLayout;
    bottom->setContentsMargins(9, 0, 9, 5);
    bottom->addStretch();
    bottom->addWidget(close);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(4, 4, 4, 4);
    layout->addWidget(pages, 1);
    layout->addLayout(bottom);
    if (first == Page::Keys) {
        pages->currentWidget()->setFocus();
    }
}

} // namespace sonomorph::ui
