using PiisDsl.Tests.Conformance;
using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Properties;

/// <summary>Random cases seldom need every refuser that the fair cutoff allows for. These are built to.</summary>
public class CutoffTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(1, 2)]
    public void The_fair_cutoff_is_reached(int syncActions, int branches)
    {
        var tables = Saboteurs(syncActions, branches);
        var finishes = Enumerable.Range(0, branches).Select(road => $"AG (i.Road == {road} -> AF i.Done)");
        var question = new Question($"forall i: AG (i.Ready -> {string.Join(" || ", finishes)})", Fair: true);
        int cutoff = 1 + (syncActions * branches);

        var verdict = tables.ToProduct().Spec(question.Formula!, fair: true).Verify();

        Assert.True(question.HoldsIn(new ReferenceSystem(tables, cutoff - 1)));
        Assert.Equal((cutoff, cutoff), (verdict.Cutoff, verdict.Counterexample?.Agents));
        Evidence.Check(new ReferenceSystem(tables, cutoff), question, verdict.Counterexample!);
    }

    // Each agent enlists as a worker, or as the saboteur of one way to finish on one road. Once all have, they take one of the roads.
    static TableModel Saboteurs(int ways, int roads)
    {
        const int Done = 1;
        int roles = 1 + (ways * roads), states = 2 + (roles * (2 + roads));
        var everyRole = Enumerable.Range(0, roles);
        var everyRoad = Enumerable.Range(0, roads);

        TableRoutine[] routines =
        [
            new("Enlist", Role.Async, [.. everyRole.Select(role => new Move(0, Enlisted(role), Choice: role))]) { Choices = roles },
            new("Muster", Role.Sync, [.. everyRole.Select(role => new Move(Enlisted(role), Ready(role)))]) { Optional = true },
            .. from road in everyRoad
               let moves = everyRole.Select(role => new Move(Ready(role), OnRoad(role, road)))
               select new TableRoutine($"Take{road}", Role.Sync, [.. moves]) { Optional = true },
            .. from way in Enumerable.Range(0, ways)
               let moves = from role in everyRole
                           from road in everyRoad
                           where role != 1 + (road * ways) + way
                           select new Move(OnRoad(role, road), Done)
               select new TableRoutine($"Finish{way}", Role.Sync, [.. moves]),
        ];
        TableProposition[] propositions =
        [
            Label("Done", state => state == Done ? 1 : 0),
            Label("Ready", state => state == Ready(0) ? 1 : 0),
            Label("Road", state => state < OnRoad(0, 0) ? null : (state - OnRoad(0, 0)) / roles) with { IsNumber = true },
        ];
        return new TableModel("Saboteurs", [new TableComponent("Ant", states, propositions, routines)]);

        static int Enlisted(int role) => 2 + role;

        int Ready(int role) => Enlisted(role) + roles;

        int OnRoad(int role, int road) => Ready(role) + (roles * (1 + road));

        TableProposition Label(string name, Func<int, int?> value) => new(name, [.. Enumerable.Range(0, states).Select(value)]);
    }
}
