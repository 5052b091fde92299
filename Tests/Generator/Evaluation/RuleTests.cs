using PiisDsl.Generator;
using PiisDsl.Generator.Reading;
using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>The rules on the code of agents that refer to each other. Proofs rest on them, so breaking one breaks the model.</summary>
public sealed class RuleTests
{
    [Theory]
    [InlineData("others.Any(o => o.on = true);", BadOthers, "o.on = true")]
    [InlineData("others.All(o => Flip());", BadOthers, "on = !on")]
    [InlineData("int seen = 0; others.All(o => seen++ < 2);", BadOthers, "seen++")]
    [InlineData("int seen = 0; others.All(o => Interlocked.Increment(ref seen) < 2);", BadOthers, "Interlocked.Increment(ref seen)")]
    [InlineData("others.Any(o => { bool found = false; others.Any(p => found = p.on); return found; });", BadOthers, "found = p.on")]
    [InlineData("others.Any(o => { others.ForEach(p => p.on = true); return true; });", BadOthers, "others.ForEach(p => p.on = true)")]
    [InlineData("others.ForEach(o => on = o.on);", BadOthers, "on = o.on")]
    [InlineData("others.ForEach(o => peer.Flip());", BadOthers, "on = !on")]
    [InlineData("bool last = false; others.ForEach(o => (o.on, last) = (last, o.on));", BadOthers, "(o.on, last) = (last, o.on)")]
    [InlineData("others.ForEach(o => o.on = o.link.on);", BadOthers, "o.link.on")]
    [InlineData("others.ForEach(o => o.Next.Flip());", BadOthers, "o.Next.Flip()")]
    [InlineData("var first = link; others.ForEach(o => o.on = first.on);", BadOthers, "first.on")]
    [InlineData("var held = link.bits; others.ForEach(o => o.bits[0] = !held[0]);", BadOthers, "held")]
    [InlineData("others.ForEach(o => { o = link; o.on = true; });", BadOthers, "o.on")]
    [InlineData("others.ForEach(o => o.on = others.Any(p => p.on));", BadOthers, "others.Any(p => p.on)")]
    [InlineData("on = Missing();", Incomplete, "Missing()")]
    [InlineData("link = new Agent();", BadReference, "new Agent()")]
    [InlineData("on = peer.GetHashCode() > 0;", BadReference, "peer.GetHashCode()")]
    [InlineData("on = peer.ToString() is null;", NotLowerable, "peer.ToString()")]
    public void An_action_is_held_to_the_rules(string body, object kind, string place) =>
        AssertBroken($"[Async] void Act(Agent peer, Others<Agent> others) {{ {body} }}", "", kind, place);

    [Theory]
    [InlineData("[Sync] void Tick() => on = link.on;", "", "link.on")]
    [InlineData("[Sync(When = nameof(IsLed))] void Tick() { } bool IsLed => link is { on: true };", "", "on: true")]
    [InlineData("[Async] void Act() { } [OnOthers(nameof(Act))] void Hear() => Next.Flip();", "", "Next.Flip()")]
    [InlineData("[Initial] void Start() => on = Next.IsFirst;", "", "Next.IsFirst")]
    [InlineData("bool IsLed => link?.on == true;", "[Spec(\"S\", \"forall i: AG i.IsLed\")]", ".on")]
    public void Only_an_async_action_reaches_other_agents(string members, string spec, string place) =>
        AssertBroken(members, spec, ReachesOthers, place);

    [Theory]
    [InlineData("[Sync] void Tick() => (on, link) = (IsFirst || link < this, Next);")]
    [InlineData("[Initial] void Start() => link = Previous;")]
    [InlineData("bool IsLed => link.on; [Async(When = nameof(IsLed))] void Act() => link = Next;")]
    [InlineData("[Async] void Act(Agent peer, Others<Agent> others) { bool seen = link?.on ?? false; " +
        "others.ForEach(o => { var next = o.Next; bool flag = seen; flag ^= peer.on; o.on = flag ^ on; o.link = next; }); }")]
    [InlineData("[Async] void Act(Others<Agent> others) => on = others.All(o => others.Any(p => p == o.Next || p.Next?.on == true));")]
    [InlineData("[Async] void Act(Others<Agent> others) { void Set(Agent o) => o.Flip(); others.ForEach(Set); }")]
    public void Code_within_the_rules_is_lowered(string members)
    {
        var subject = SubjectWith(members, "");

        var comparison = new StepComparison(Subject.ModelIn(Subject.Load(subject.Compilation), "Agent"), agents: 3);

        Assert.Null(comparison.FindDifference(mostStates: 50));
        Assert.Empty(comparison.GivenUp);
    }

    [Fact]
    public void A_model_that_breaks_a_rule_cannot_be_verified_though_the_error_is_suppressed()
    {
        var subject = SubjectWith("[Async] void Act(Others<Agent> others) => others.ForEach(o => on = o.on);", "");
        var model = Subject.ModelIn(Subject.Load(subject.Compilation), "Agent");

        var exception = Assert.Throws<ModelException>(() => model.Spec("forall i: AG !i.on").Verify());

        Assert.Contains("'Agent.Act' writes a field in a change of Others", exception.Message);
    }

    static Subject SubjectWith(string members, string spec) => Subject.Of(
        $"[Template(Topology = Topology.Line)] {spec} partial class Agent " +
        $"{{ bool on; bool[] bits = [true]; Agent link; [Async] bool Flip() => on = !on; {members} }}");

    static void AssertBroken(string members, string spec, object kind, string place)
    {
        var subject = SubjectWith(members, spec);

        var compiled = CompiledModel.Of(subject.Reading, subject.Previewed, default);

        var problem = Assert.Single(compiled.CodeProblems);
        Assert.Equal(((ModelProblemKind)kind, place), (problem.Kind, Subject.TextAt(problem.Location)));
        Assert.Null(compiled.Program);
    }
}
