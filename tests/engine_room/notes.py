"""Instructions and remarks. Some say that a part was replaced, and some only seem to."""

from datetime import timedelta

INSTRUCTIONS = [
    "See maker's manual",
    "Isolate and tag before work",
    "Renew any part outside the maker's limits",
    "Risk assessment required",
    "Record readings for next overhaul",
]
REPLACED = [
    "{part} found damaged, replaced with new",
    "Renewed {part} due to excessive wear",
    "{part} changed, old one landed",
    "Found cracked. Replaced from ship spare",
    "New {part} fitted",
]
REPLACED_ON = [
    "{part} renewed on {day}",
    "Good. ({part} replaced {day})",
    "{day} - installed new {part}",
]
NOT_REPLACED = [
    "Satisfactory",
    "Found in good order",
    "Within limits",
    "All normal",
    "No need to replace",
    "Not renewed, still good condition",
    "To be replaced at next opportunity",
    "Spare requested for renewal",
    "Cleaned and refitted same",
    "Will change after receiving spares",
]
# Parts that a crew can exchange whole, so that a remark saying so is believable.
EXCHANGEABLE = (
    "valve", "v/v", "bearing", "brg", "impeller", "seal", "coupling", "injector", "liner", "piston",
    "clutch", "brake", "battery", "cock",
)  # fmt: skip


def annotate(task, ship, rng):
    """Give the task whatever was noted when it was last done."""
    task.remark = task.replaced = None
    if task.done == ship.delivered:
        return
    exchangeable = any(word in task.part.lower() for word in EXCHANGEABLE)
    if task.kind == "inspect" and exchangeable and rng.random() < 0.04:
        day, forms = task.done, REPLACED
        if rng.random() < 0.4:
            day = max(ship.delivered, day - timedelta(rng.randint(5, 200)))
            forms = REPLACED_ON
        text = rng.choice(forms).format(part=task.part.lower(), day=f"{day:{ship.date_format}}")
        task.remark = text[0].upper() + text[1:]
        task.replaced = {"date": day.isoformat(), "own_date": forms is REPLACED_ON}
    elif task.kind == "inspect" and rng.random() < 0.12:
        task.remark = rng.choice(NOT_REPLACED if exchangeable else NOT_REPLACED[:4])
    elif rng.random() < 0.04:
        task.remark = rng.choice(["Done", "Done in port", "By ship staff", "See work report"])
