using System.Globalization;
using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Properties;

/// <summary>Replays a counterexample by the reference's rules into an <see cref="Excerpt"/> that must violate the formula.</summary>
internal sealed class Evidence
{
    readonly ReferenceSystem system;
    readonly bool fair;
    readonly string[] names;
    readonly Excerpt excerpt;
    readonly StateGraph graph;

    Evidence(ReferenceSystem system, bool fair)
    {
        (this.system, this.fair) = (system, fair);
        var members = system.Rules.Members;
        names = [.. members.Select((member, index) =>
            member == system.Model.Environment ? member.Name : $"{member.Name} {index - Array.IndexOf(members, member) + 1}")];
        excerpt = new Excerpt(system);
        graph = excerpt.Graph;
    }

    public static void Check(ReferenceSystem system, Question question, Counterexample counterexample, bool mustBeShortest = true)
    {
        var evidence = new Evidence(system, question.Fair);
        var run = evidence.Replay(counterexample, evidence.Start(counterexample));
        evidence.graph.Initial.Add(run[0]);
        if (question.Formula is null)
        {
            Assert.Empty(system.Rules.From(evidence.StateAt(run[^1])));
            if (mustBeShortest)
                Assert.Equal(system.StepsToDeadlock, counterexample.Steps.Count);
            return;
        }

        var claim = ClaimParser.Parse(question.Formula);
        Assert.False(evidence.excerpt.MaySatisfy(question.Formula, question.Fair), "The runs do not violate the formula.");
        if (mustBeShortest && Invariant(claim.Body) is { } invariant)
        {
            int? fewest = system.StepsToViolation(claim, invariant, question.Fair);
            Assert.True(counterexample.Steps.Count == fewest, $"It is not a shortest run: {fewest} steps will do.");
        }
    }

    // The f of a formula AG f, if it has no temporal operator.
    static Expression? Invariant(Expression formula) =>
        formula is Expression.OnAllPaths(Expression.Not(Expression.Until(var left, Expression.Not(var body))))
        && left == Expression.True && !body.Contains(part => part is Expression.Until) ? body : null;

    GlobalState StateAt(int node) => excerpt.StateAt(node);

    int Start(Counterexample run)
    {
        var roster = run.Trace.Roster;
        GlobalState state = default;
        foreach (var (member, local) in run.Trace.StateAfter(0).Index())
        {
            int own = Member(roster.NameOf(member))!.Value;
            var values = roster.ValuesOf(member, local);
            var parts = system.Rules.Members[own].Fields().Zip(values, (field, value) => field.Weight * (int)value!);
            state = state.With(own, parts.Sum());
        }

        Assert.Contains(state, system.Rules.InitialStates());
        return excerpt.Add(state);
    }

    List<int> Replay(Counterexample run, int start)
    {
        List<int> nodes = [start];
        List<ulong> units = [];
        foreach (var step in run.Steps)
        {
            var (target, unit) = Take(step, StateAt(nodes[^1]));
            nodes.Add(excerpt.Add(target));
            units.Add(unit);
            graph.AddStep(nodes[^2], nodes[^1], unit);
        }

        if (run.LoopStart is { } loop)
            CloseLoop(nodes[loop..], units[loop..]);
        foreach (var branch in run.Branches)
        {
            var branchNodes = Replay(branch.Run, branch.Observer is null ? nodes[branch.After] : Start(branch.Run));
            if (branch.Observer is not null && Member(branch.Observer) is { } observer)
                Assert.Contains(excerpt.Seen(nodes[branch.After], observer), branchNodes.Select(node => excerpt.Seen(node, observer)));
        }

        return nodes;
    }

    void CloseLoop(List<int> nodes, List<ulong> units)
    {
        Assert.NotEmpty(units);
        Assert.Equal(StateAt(nodes[0]), StateAt(nodes[^1]));
        graph.AddStep(nodes[^2], nodes[0], units[^1]);

        ulong alwaysEnabled = nodes.Aggregate(ulong.MaxValue, (enabled, node) => enabled & graph.EnabledUnits[node]);
        ulong everEnabled = nodes.Aggregate(0UL, (enabled, node) => enabled | graph.EnabledUnits[node]);
        ulong starved = units.Aggregate(alwaysEnabled | (everEnabled & graph.StrongUnits), (waiting, unit) => waiting & ~unit);
        Assert.True(!fair || starved == 0, "The loop is unfair.");
    }

    (GlobalState Target, ulong Unit) Take(Step step, GlobalState state)
    {
        var target = step.Changes.Aggregate(state, Apply);
        if (step.Kind == StepKind.Silent)
        {
            Assert.Equal(state, target);
            return (state, 0);
        }

        Assert.Equal(step.Kind == StepKind.Sync, step.Agent is null);
        var described = (step.Action, step.Arguments.Select(Number).SingleOrDefault(), Member(step.Agent), Member(step.Partner));
        var real = Assert.Single(system.Rules.From(state), real => (real.Action, real.Choice, real.Initiator, real.Partner) == described);
        Assert.Equal(real.Target, target);
        return (target, real.Units);
    }

    GlobalState Apply(GlobalState state, FieldChange change)
    {
        int member = Member(change.Agent)!.Value;
        var (_, weight, values) = system.Rules.Members[member].Fields().Single(field => field.Name == change.Field);
        Assert.Equal(state[member] / weight % values, Number(change.Before));
        Assert.NotEqual(change.Before, change.After);
        return state.With(member, state[member] + ((Number(change.After) - Number(change.Before)) * weight));
    }

    int? Member(string? name) => name is null ? null : Enumerable.Range(0, names.Length).Single(member => names[member] == name);

    static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
