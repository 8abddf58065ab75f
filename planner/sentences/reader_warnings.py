"""Too few readers, and what to do about it."""

NO_SIZE_GIVES_THE_POWER = (
    "With {count} readers, no number of subjects gives a power of {goal}: the readers' own differences hold it to "
    "about {most}."
)
NO_SIZE_GIVES_THE_WIDTH = (
    "With {count} readers, no number of subjects gives so narrow an interval, because of the readers' own differences."
)
TOO_FEW_IN_SIMULATION = (
    "With {count} readers the formula asks for about {n} subjects, but in simulation several times as many fall short "
    "of the goal, because of the readers' own differences."
)
FEWEST_THAT_WILL_DO = "The fewest readers that will do is {fewest}, who need about {n} subjects by formula."
WITH_ONE_MORE = "With {more} readers it is about {n}."
FEWEST_THAT_COULD = "It takes at least {fewest} readers, and then enough subjects."
NO_NUMBER_OF_READERS = "Even {most} readers would not do, so the goal must be eased."
PLANNED_FOR_THE_FEWEST = "This plan is therefore for {fewest} readers, the fewest that will do."
ONE_MORE_SPARES_MANY = (
    "{count} readers are barely enough, so the size turns sharply on how much they differ. By formula they need {n} "
    "subjects, where {more} readers need {fewer}. Add a reader if you can."
)
