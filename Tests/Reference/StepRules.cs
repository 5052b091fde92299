namespace PiisDsl.Tests.Reference;

/// <summary>A step other than the silent one.</summary>
/// <param name="Initiator">The member that takes an async action; null for a sync action.</param>
/// <param name="Units">The fairness units that take it, a bit for each; 0 if the action is optional.</param>
/// <param name="Target">Null if the step faults.</param>
internal sealed record JointStep(string Action, int Choice, int? Initiator, int? Partner, ulong Units, GlobalState? Target);

/// <summary>The steps of one system. Its members are the agents, template by template, and then the environment.</summary>
internal sealed class StepRules
{
    readonly int environment;
    readonly List<Rule> rules = [];
    int unitCount;

    public StepRules(TableModel model, IReadOnlyList<int> sizes)
    {
        var agents = model.Templates.SelectMany((template, index) => Enumerable.Repeat(template, sizes[index])).ToArray();
        Members = model.Environment is null ? agents : [.. agents, model.Environment];
        environment = agents.Length;
        if (environment >= GlobalState.Capacity || Members.Any(member => member.States > GlobalState.Capacity))
            throw new ArgumentException($"{model.Name} with {environment} agents is too large for the reference checker.");

        unitCount = Members.Length;
        AddAsyncRules();
        AddSyncRules();
    }

    public TableComponent[] Members { get; }

    public ulong StrongUnits { get; private set; }

    public IEnumerable<GlobalState> InitialStates() => Enumerable.Range(0, Members.Length).Aggregate(
        (IEnumerable<GlobalState>)[default],
        (states, member) => states.SelectMany(_ => Members[member].Starts ?? [0], (state, start) => state.With(member, start)));

    public IEnumerable<JointStep> From(GlobalState state)
    {
        foreach (var rule in rules)
        {
            if (TryStep(state, rule, out var target))
                yield return new JointStep(rule.Action, rule.Choice, rule.Initiator, rule.Partner, rule.Units, target);
        }
    }

    void AddAsyncRules()
    {
        for (int initiator = 0; initiator < Members.Length; initiator++)
        {
            foreach (var action in Members[initiator].Routines.Where(routine => routine.Role == Role.Async))
                AddAsyncRules(initiator, action);
        }
    }

    void AddAsyncRules(int initiator, TableRoutine action)
    {
        string fullName = $"{Members[initiator].Name}.{action.Name}";
        var others = RoutineOfEach(routine => routine.Role == Role.OnOthers && routine.Answers == fullName);
        var partners = RoutineOfEach(routine => routine.Role == Role.OnPartner && routine.Answers == fullName);
        int?[] candidates = partners.All(handler => handler is null)
            ? [null]
            : [.. Enumerable.Range(0, Members.Length).Where(member => member != initiator && partners[member] is not null)];
        ulong strongUnit = action.Strong ? NewUnit() : 0;
        ulong units = action.Optional ? 0 : (1UL << initiator) | strongUnit;
        StrongUnits |= strongUnit;
        foreach (int? partner in candidates)
        {
            TableRoutine?[] parts =
                [.. others.Select((handler, member) => member == initiator ? action : member == partner ? partners[member] : handler)];
            for (int choice = 0; choice < Math.Max(action.Choices, 1); choice++)
                rules.Add(new Rule(action.Name, choice, initiator, partner, units, parts));
        }
    }

    void AddSyncRules()
    {
        var routines = Members.SelectMany(member => member.Routines).Where(routine => routine.Role == Role.Sync);
        foreach (var namesakes in routines.GroupBy(routine => routine.Name))
        {
            var parts = RoutineOfEach(namesakes.Contains);
            bool isOptional = namesakes.Any(routine => routine.Optional);
            for (int choice = 0; choice < Math.Max(namesakes.Max(routine => routine.Choices), 1); choice++)
                rules.Add(new Rule(namesakes.Key, choice, null, null, isOptional ? 0 : NewUnit(), parts));
        }
    }

    ulong NewUnit() => unitCount < 64 ? 1UL << unitCount++ : throw new InvalidOperationException("There are too many fairness units.");

    TableRoutine?[] RoutineOfEach(Func<TableRoutine, bool> match) => [.. Members.Select(member => member.Routines.SingleOrDefault(match))];

    // One refusal disables the step, even if another member would fault in it.
    bool TryStep(GlobalState state, Rule rule, out GlobalState? target)
    {
        target = state;
        for (int member = 0; member < Members.Length; member++)
        {
            if (rule.Parts[member] is not { } routine)
                continue;
            if (routine.Find(state[member], state[environment], rule.Choice) is not { } move)
                return false;

            bool writesEnvironment = routine.UsesEnvironment && move.EnvironmentTo != move.EnvironmentFrom;
            bool faults = move.To == Move.Fault || (writesEnvironment && routine.Role == Role.Sync);
            target = faults ? null : target?.With(member, move.To);
            if (writesEnvironment)
                target = target?.With(environment, move.EnvironmentTo);
        }

        return true;
    }

    /// <param name="Parts">What each member runs; null where it stays put.</param>
    sealed record Rule(string Action, int Choice, int? Initiator, int? Partner, ulong Units, TableRoutine?[] Parts);
}
