// Each drill needs the cores for itself, or its nodes would take each other for dead.
[assembly: CollectionBehavior(DisableTestParallelization = true)]
