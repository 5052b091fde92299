using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Execution;

/// <summary>
/// Tabulates code that has no relation yet, in just the states that a search has reached. It is for models that do not refer to agents,
/// where a routine sees its own member and the environment alone.
/// </summary>
internal sealed class DemandTables(Behaviour behaviour, Job job)
{
    const int BytesPerRow = 64;
    const int BytesPerSituation = 64;

    readonly Simulator simulator = new(behaviour, behaviour.PopulationOf(agentsOfEach: 1), job);
    readonly long?[][] state = new long?[behaviour.Shape.ComponentCount][];
    readonly Repeatability repeatability = new();
    readonly int environment = behaviour.Shape.EnvironmentIndex;

    /// <summary>By component.</summary>
    public DemandTable[] Tables { get; } =
        [.. Enumerable.Range(0, behaviour.Shape.ComponentCount).Select(index => new DemandTable(behaviour.Shape.Component(index)))];

    public int NumberOf(int component, long?[] values)
    {
        var states = Tables[component].States;
        int count = states.Count;
        int number = states.Add(values);
        if (number < count)
            return number;
        RequireWithinLimit(states.Count, behaviour.Shape.Component(component).Name);
        job.Charge(LocalStates.BytesOfState(values.Length));
        return number;
    }

    /// <summary>
    /// Runs a routine in a situation. A step that needs nobody's consent leads to a situation that is reached as well, so the routines
    /// that only tables describe are run there too, which saves the search a round for each step.
    /// </summary>
    /// <param name="isReal">A concrete system reaches the situation, and not just an abstraction.</param>
    /// <param name="isOpaque">By component and routine, whether nothing but tables describes it.</param>
    /// <returns>Whether the tables have grown.</returns>
    public bool Visit(int component, int routine, Situation situation, bool isReal, bool[][] isOpaque)
    {
        simulator.IsCautious = !isReal;
        var reached = new Stack<(int Component, int State, int? Environment)>();
        bool hasGrown = Tabulate(component, routine, situation, reached);
        while (reached.TryPop(out var next))
        {
            var routines = behaviour.Shape.Component(next.Component).Routines;
            for (int other = 0; other < routines.Count; other++)
            {
                bool isKnown = !routines[other].UsesEnvironment || next.Environment is not null;
                var there = new Situation(next.State, routines[other].UsesEnvironment ? next.Environment.GetValueOrDefault() : 0);
                if (isKnown && isOpaque[next.Component][other])
                    Tabulate(next.Component, other, there, reached);
            }
        }

        return hasGrown;
    }

    /// <inheritdoc cref="Visit"/>
    public bool Read(int component, int proposition, int number, bool isReal)
    {
        simulator.IsCautious = !isReal;
        long realCalls = simulator.RealCalls;
        try
        {
            var label = Evaluate();
            if (simulator.RealCalls > realCalls)
                repeatability.Add(isFirstOfItsKind: Tables[component].Labels[proposition].Count == 0, () => Confirm(Evaluate() == label));
            Tables[component].Labels[proposition].Add(label);
            job.Charge(BytesPerRow);
            return true;
        }
        catch (GaveUpException)
        {
            return false;
        }

        Label Evaluate()
        {
            job.Spend(Work.OfCall);
            int member = simulator.Population.MemberOf(component, 0);
            state[member] = Tables[component].States[number];
            bool faults = simulator.Read(state, member, proposition, out long? value).Fault is not null;
            return new Label(number, faults ? null : value, faults);
        }
    }

    /// <summary>Ends a batch of calls, and throws if the real methods do not repeat themselves.</summary>
    public void CheckRepeatable() => repeatability.Check();

    /// <summary>Stops a search that is about to list too many states.</summary>
    public void RequireWithinLimit(System.Numerics.BigInteger count, string subject)
    {
        if (count > job.Limits.LocalStates)
            throw job.Limits.TooManyLocalStates(subject);
    }

    bool Tabulate(int component, int routine, Situation situation, Stack<(int, int, int?)> reached)
    {
        var table = Tables[component];
        if (table.IsVisited[routine].Contains(situation))
            return false;
        var rows = table.Rows[routine];
        int firstRow = rows.Count;
        if (!TryAddRows(component, routine, situation))
            return false;

        var shape = behaviour.Shape.Component(component);
        bool usesEnvironment = shape.Routines[routine].UsesEnvironment;
        table.IsVisited[routine].Add(situation);
        table.Situations[routine].Add(situation);
        job.Charge(BytesPerSituation);
        if (usesEnvironment && table.Situations[routine].Count > job.Limits.LocalStates)
            throw job.Limits.TooManyLocalStates($"{shape.Name} together with {behaviour.Shape.Environment!.Name}");

        for (int index = NeedsConsent(component, routine) ? rows.Count : firstRow; index < rows.Count; index++)
        {
            if (rows[index] is not { IsFault: false } row || !IsInside(component, row.To))
                continue;
            if (usesEnvironment && !IsInside(environment, row.EnvironmentTo))
                continue;
            reached.Push((component, row.To, usesEnvironment ? row.EnvironmentTo : null));
            if (usesEnvironment)
                reached.Push((environment, row.EnvironmentTo, null));
        }

        return true;
    }

    bool IsInside(int component, int number) =>
        WindowDomain.AreInside(behaviour.Shape.Component(component), Tables[component].States[number]);

    bool TryAddRows(int component, int routine, Situation situation)
    {
        var rows = Tables[component].Rows[routine];
        int firstRow = rows.Count;
        int choices = Choices.Count(behaviour.Shape.Component(component).Routines[routine].Choices);
        try
        {
            for (int choice = 0; choice < choices; choice++)
                AddRow(component, routine, situation, choice);
            return true;
        }
        catch (GaveUpException)
        {
            rows.RemoveRange(firstRow, rows.Count - firstRow);
            return false;
        }
    }

    void AddRow(int component, int routine, Situation situation, int choice)
    {
        var rows = Tables[component].Rows[routine];
        long realCalls = simulator.RealCalls;
        var row = Run(component, routine, situation, choice);
        if (simulator.RealCalls > realCalls)
        {
            bool isFirstMove = row is not null && rows.Count == 0;
            repeatability.Add(isFirstMove, () => Confirm(Run(component, routine, situation, choice) == row));
        }

        if (row is null)
            return;
        rows.Add(row.Value);
        job.Charge(BytesPerRow);
    }

    // In a model of one template and nothing else, all agents can be in the same state, and then none refuses what one can do.
    bool NeedsConsent(int component, int routine)
    {
        var transitionSystem = behaviour.TransitionSystem;
        foreach (var action in transitionSystem.Actions)
        {
            if (action.Owner == component && action.Routine == routine)
                return action.HasOthers || action.NeedsPartner;
            if (action.IsSync && action.Others[component] == routine)
                return transitionSystem.Interacts || transitionSystem.Shape.ComponentCount > 1;
        }

        return true;
    }

    Row? Run(int component, int routine, Situation situation, int choice)
    {
        job.Spend(Work.OfCall);
        var declaration = behaviour.Shape.Component(component).Routines[routine];
        int member = simulator.Population.MemberOf(component, 0);
        int shared = simulator.Population.Environment.GetValueOrDefault();
        state[member] = Tables[component].States[situation.State];
        if (declaration.UsesEnvironment)
            state[shared] = Tables[environment].States[situation.Environment];

        var status = simulator.Run(state, new Turn(member, routine, Choices.Arguments(declaration.Choices, choice))).Status;
        var call = new Row(choice, situation.State, Row.Faults, situation.Environment, situation.Environment);
        if (status != CallStatus.Moved)
            return status == CallStatus.Disabled ? null : call;
        int environmentTo = declaration.UsesEnvironment ? NumberOf(environment, state[shared]) : 0;
        return call with { To = NumberOf(component, state[member]), EnvironmentTo = environmentTo };
    }

    void Confirm(bool isRepeated)
    {
        if (!isRepeated)
            throw InvalidModelException.NotRepeatable(simulator.LatestRealCall!);
    }
}
