#include "ui/help/HelpMenu.h"

#include "ui/help/ManualPage.h"
#include "ui/style/Controls.h"
#include "ui/style/Dialogs.h"
#include "ui/style/Icons.h"

#include <QBoxLayout>
#include <QDialog>
#include <QLineEdit>
#include <QScreen>
#include <QShortcut>
#include <QToolButton>

namespace sonomorph::ui {
namespace {

QDialog* makeManual(QWidget* parent) {
    auto* dialog = new QDialog(parent, Qt::Window);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(HelpMenu::tr("Sonomorph’s manual"));
    dialog->resize(QSize(900, 860).boundedTo(parent->screen()->availableSize() * 0.92));

    auto* page = new ManualPage;
    QToolButton* back = flatButton(HelpMenu::tr("Back"));
    back->setObjectName("manualBack");
    back->setIcon(actionIcon("back"));
    back->setShortcut(QKeySequence::Back);
    QToolButton* contents = flatButton(HelpMenu::tr("First page"));
    auto* sought = new QLineEdit;
    sought->setObjectName("manualFind");
    sought->setPlaceholderText(HelpMenu::tr("Find on this page"));
    sought->setAccessibleName(sought->placeholderText());
    QObject::connect(back, &QToolButton::clicked, page, &ManualPage::goBack);
    QObject::connect(contents, &QToolButton::clicked, page, &ManualPage::showContents);
    QObject::connect(page, &ManualPage::pageChanged, back, &QWidget::setEnabled);
    QObject::connect(sought, &QLineEdit::returnPressed, page,
                     [page, sought] { page->findNext(sought->text()); });
    QObject::connect(new QShortcut(QKeySequence::Find, dialog), &QShortcut::activated, sought,
                     qOverload<>(&QWidget::setFocus));

    auto* bar = new QHBoxLayout;
    bar->setContentsMargins(8, 6, 8, 6);
    bar->addWidget(back);
    bar->addWidget(contents);
    bar->addStretch();
    bar->addWidget(sought);
    auto* layout = new QVBoxLayout(dialog);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addLayout(bar);
    layout->addWidget(page, 1);
    page->showContents();
    page->setFocus();
    return dialog;
}

} // namespace

HelpMenu::HelpMenu(QWidget* parent) : QMenu(tr("&Help"), parent) {
    addCommand(*this, "manual", tr("Manual"), Qt::Key_F1, [this] { showManual(); });
    addCommand(*this, "showFirstSteps", tr("First steps"), {}, [this] { emit firstStepsWanted(); });
    addCommand(*this, "showKeys", tr("Keys"), tr("Ctrl+/"), [this] { emit keysWanted(); });
    addSeparator();
    addCommand(*this, "about", tr("About"), {}, [this] {
        inform(parentWidget(), tr("About Sonomorph"),
               tr("Sonomorph %1 finds sounds by their shape. It never writes to your sound files."
                  "\n\nIt is free software under the GNU General Public License, version 3 or "
                  "later, and comes with no warranty.\n\nIt runs on Qt %2, and includes the "
                  "Universal Category System (CC0).")
                   .arg(SONOMORPH_VERSION, qVersion()));
    });
}

void HelpMenu::showManual() {
    if (manual_.isNull()) {
        manual_ = makeManual(parentWidget());
    }
    manual_->show();
    manual_->raise();
    manual_->activateWindow();
}

} // namespace sonomorph::ui
