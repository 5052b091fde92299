using System.Text.Json;
using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Conformance;

/// <param name="Holds">The answers from the smallest system that the formula speaks of upward.</param>
/// <param name="ForAll">"holds" or "fails" if the verdict for all sizes must be that; otherwise it may be inconclusive.</param>
internal sealed record ConformanceSpec(string Formula, bool Fair, bool[] Holds, string? ForAll)
{
    public bool IsDeadlockFreedom { get; init; }

    public int Smallest => IsDeadlockFreedom ? 1 : Math.Max(1, ClaimParser.Parse(Formula).Variables.Count);

    public IEnumerable<(int Agents, bool Holds)> Answers => Holds.Select((holds, index) => (Smallest + index, holds));

    public override string ToString() => Fair ? $"{Formula} (fair)" : Formula;
}

/// <summary>A line of a .jsonl file in this folder: a model with known answers for 1, 2, 3, ... agents.</summary>
internal sealed record ConformanceCase(TableModel Model, int[] StateCounts, bool[] DeadlockFree, ConformanceSpec[] Specs)
{
    public static IReadOnlyList<ConformanceCase> All { get; } = [.. Read("core.jsonl"), .. Read("interacting.jsonl")];

    public static TheoryData<string> Names => [.. All.Select(item => item.Model.Name)];

    public static ConformanceCase Named(string name) => All.Single(item => item.Model.Name == name);

    /// <summary>Without interaction deadlock freedom has a cutoff, which the listed sizes reach, so its verdict must be definite.</summary>
    public ConformanceSpec DeadlockSpec()
    {
        string? forAll = Model.Interacts() ? null : DeadlockFree.Contains(false) ? "fails" : "holds";
        return new ConformanceSpec("no deadlock", Fair: false, DeadlockFree, forAll) { IsDeadlockFreedom = true };
    }

    static IEnumerable<ConformanceCase> Read(string file) =>
        from line in File.ReadLines(Repository.PathOf($"Tests/Conformance/{file}"))
        let json = JsonSerializer.Deserialize<CaseJson>(line, JsonSerializerOptions.Web)
        select new ConformanceCase(ToModel(json), json.StateCounts, json.DeadlockFree, json.Specs);

    static TableModel ToModel(CaseJson json) => new(
        json.Name,
        [ToComponent(json.Name, json.States, json.Propositions, [.. json.Actions.SelectMany(action => ToRoutines(json.Name, action))])],
        json.Environment is { } shared ? ToComponent($"{json.Name}Shared", shared.States, shared.Propositions, []) : null);

    static TableComponent ToComponent(string name, int states, Dictionary<string, int[]> propositions, TableRoutine[] routines)
    {
        var labels = propositions.Select(pair =>
            new TableProposition(pair.Key, [.. Enumerable.Range(0, states).Select(state => pair.Value.Contains(state) ? 1 : 0)]));
        return new TableComponent(name, states, [.. labels], routines);
    }

    static IEnumerable<TableRoutine> ToRoutines(string owner, ActionJson action)
    {
        yield return new TableRoutine(action.Name, action.Kind == "sync" ? Role.Sync : Role.Async, ToMoves(action.Moves))
        {
            Optional = action.Optional,
            UsesEnvironment = action.Moves.Any(row => row.Length == 4),
        };
        if (action.Others is { } others)
            yield return new TableRoutine($"{action.Name}Others", Role.OnOthers, ToMoves(others)) { Answers = $"{owner}.{action.Name}" };
        if (action.Partner is { } partner)
            yield return new TableRoutine($"{action.Name}Partner", Role.OnPartner, ToMoves(partner)) { Answers = $"{owner}.{action.Name}" };
    }

    static Move[] ToMoves(int[][] rows) =>
        [.. rows.Select(row => new Move(row[0], row[1], row.ElementAtOrDefault(2), row.ElementAtOrDefault(3)))];

    sealed record CaseJson(
        string Name,
        int States,
        Dictionary<string, int[]> Propositions,
        EnvironmentJson? Environment,
        ActionJson[] Actions,
        int[] StateCounts,
        bool[] DeadlockFree,
        ConformanceSpec[] Specs);

    sealed record EnvironmentJson(int States, Dictionary<string, int[]> Propositions);

    sealed record ActionJson(string Name, string Kind, bool Optional, int[][] Moves, int[][]? Others, int[][]? Partner);
}
