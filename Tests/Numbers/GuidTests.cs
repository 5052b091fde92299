using PiisDsl.Generator;
using PiisDsl.Tests.Generator.Evaluation;
using PiisDsl.Tests.Reference.Objects;

namespace PiisDsl.Tests.Numbers;

/// <summary>It has no environment, and makes a Guid before it knows whether it goes on.</summary>
[Template]
public partial class Session
{
    Guid id;
    (Guid Id, bool IsCopy)? peer;
    bool clashes;

    bool IsOpen => id != Guid.Empty;

    [Async]
    bool Open()
    {
        var fresh = Guid.NewGuid();
        if (IsOpen)
            return false;
        (id, clashes) = (fresh, peer?.Id == fresh || fresh == Guid.NewGuid() || fresh.Equals(id));
        return true;
    }

    [Async]
    void Close() => id = default;

    [Async]
    void Meet(Session other) => peer = (other.id, true);
}

[Template]
public partial class Impostor : Session
{
    Guid? taken;

    [Async]
    async Task Take(Impostor other)
    {
        var spare = Guid.NewGuid();
        await Step.Next();
        taken = other.taken ?? spare;
    }
}

public class GuidTests
{
    [Theory]
    [InlineData(typeof(Session), "forall i: AG !i.clashes", true)]
    [InlineData(typeof(Session), "forall i, j: AG (i.IsOpen -> i.id != j.id)", true)]
    [InlineData(typeof(Session), "forall i, j: AG (j.IsOpen -> i.peer.Id != j.id)", false)]
    public void A_new_Guid_differs_from_all_others(Type type, string formula, bool holds)
    {
        var verdict = ((Model)type.GetProperty("Model").GetValue(null)).Spec(formula).Verify();

        Assert.Equal(holds ? Outcome.Holds : Outcome.Fails, verdict.Outcome);
        verdict.Counterexample?.Replay();
    }

    [Fact]
    public void Real_Guids_never_clash_either() =>
        Assert.True(new ObjectSystem(new ObjectModel(typeof(Session)), [2], mostStates: 300)
            .Satisfies("forall i: AG !i.clashes", fair: false));

    [Fact]
    public void A_run_shows_Guids_by_number_and_is_replayed_with_real_ones()
    {
        var run = Impostor.Model.Spec("forall i, j: AG (i.taken == null || i.taken != j.taken)").Verify().Counterexample;

        Assert.Matches(@"taken = guid \d", run.ToString());
        Assert.Contains("id = Guid.Empty", run.ToString());
        run.Replay();
    }

    [Theory]
    [InlineData("forall i, j: AG (i.id <= j.id || i.id > j.id)")]
    [InlineData("forall i: AG i.id != 2")]
    [InlineData("forall i: AG K(i, !i.clashes)")]
    public void No_verdict_rests_on_the_number_of_a_Guid(string formula) =>
        Assert.Contains("Guid", Assert.Throws<ModelException>(() => Session.Model.Spec(formula).Verify()).Message);

    [Theory]
    [InlineData("[Async] void Go(Agent other) => on = id.CompareTo(other.id) < 0;", "CompareTo")]
    [InlineData("[Async] void Go(Agent other) => on = id < other.id;", "user-defined operator")]
    [InlineData("readonly Guid[] ids = new Guid[2]; [Async] void Go() => id = ids.Max();", "Max")]
    [InlineData("[Async] void Go() => id = new Guid(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11);", "Guid")]
    [InlineData("[Async] void Go() => id = Guid.AllBitsSet;", "AllBitsSet")]
    [InlineData("[Async] void Go(Others<Agent> others) => others.ForEach(other => other.id = Guid.NewGuid());", "for each of several")]
    [InlineData("[Sync] void Go() => id = Guid.NewGuid();", "in a sync action")]
    [InlineData("[Async] void Go(Guid any) => id = any;", "make one with Guid.NewGuid()")]
    [InlineData("readonly HashSet<Guid> seen = [];", "An item of 'seen'")]
    [InlineData("[Between(0, 3)] Guid other;", "[Between] is for integers")]
    public void What_is_more_than_to_copy_and_to_compare_is_an_error(string members, string complaint)
    {
        var subject = Subject.WithMembers($"Guid id; bool on; {members}");
        var problems = subject.Reading.Problems.Concat(CompiledModel.Of(subject.Reading, subject.Previewed, default).CodeProblems);

        Assert.Contains(complaint, Assert.Single(problems).Message);
    }
}
