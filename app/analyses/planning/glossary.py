"""Plain words for the terms of policies, the plan and the backtest."""

TERMS = {
    "Planned cost": "The whole cost of replacing one part at a time of your choosing.",
    "Failure cost": (
        "The whole cost when one part fails in service: the part, the labour, the damage and "
        "the lost output."
    ),
    "Replacement age": "The usage at which replacing a working part costs least in the long run.",
    "Cost rate": "The long-run cost of failures and replacements for each unit of a part's usage.",
    "Saving": "How much less the recommended policy costs than running every part to failure.",
    "Near-best ages": "Any replacement age in this range costs within 2% of the best.",
    "Run to failure": "Replace a part only when it fails.",
    "Present practice": "Replacing as the log shows that you do now.",
    "Break-even ratio": (
        "Replacing early pays only if a failure costs more than this many planned replacements."
    ),
    "Economic life": (
        "The age from new at which repairs start to cost more than a new or overhauled asset "
        "does over its whole life."
    ),
    "Wear left by a repair": "Kijima's q: 0% is as good as new, and 100% is as old as before.",
    "Virtual age": "The age of an unrepaired asset that has the same risk of failure.",
    "Renewal": "Each repair makes the asset as good as new.",
    "Minimal repair": "Each repair leaves the asset as old as it was.",
    "Kijima's model": "Each repair takes away some of the wear gained since the last.",
    "Age replacement": "Replace each part when it reaches a set age, or when it fails.",
    "Block replacement": (
        "Replace all parts together at a fixed interval, however new, and any that fail between. "
        "It costs more than going by age, but no ages need be tracked."
    ),
    "Reliability target": (
        "Replace at the age that a chosen share of parts survives, whatever it costs. "
        "Also called gamma-percent life."
    ),
    "Mean − K·sd": "Replace at the mean life less K standard deviations of the lives.",
    "Condition-based": "Replace each part one inspection before its readings would pass a limit.",
    "Prediction interval": (
        "The range in which the actual outcome should fall. It allows for luck as well as for "
        "what is not yet known about the lives."
    ),
    "Lead time": "How long a spare takes to arrive once it is ordered.",
    "Service level": "The chance of not running out of spares within the lead time.",
    "Cut": "A past date. The model is fitted on the records before it and scored on those after.",
    "Top tenth": (
        "The share of later failures that fell on the tenth of parts ranked riskiest. "
        "Guessing would catch 10%."
    ),
    "Calibration": "Whether parts given, say, a 20% chance of failure did fail 20% of the time.",
}
