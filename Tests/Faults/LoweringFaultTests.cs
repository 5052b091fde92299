using System.Numerics;
using PiisDsl.Tests.Generator.Evaluation;

namespace PiisDsl.Tests.Faults;

/// <summary>The specs of these models are tests of their own. This checks what their outcomes do not tell.</summary>
public sealed class LoweringFaultTests
{
    [Fact]
    public void One_agent_shows_what_the_compiled_code_does()
    {
        Assert.Equal((1, 1), SizeOf(ForeachVariableIsMutated.Client.Model.Spec("forall i: AG !i.GaveUp")));
        Assert.Equal((1, 1), SizeOf(StaticSetByLaterInitializer.Node.Model.Spec("forall i: AG !i.IsSeven")));

        static (int Agents, int Steps) SizeOf(Specification spec) =>
            spec.Verify().Counterexample is { } found ? (found.Agents, found.Steps.Count) : default;
    }

    [Fact]
    public void A_sum_that_overflows_in_a_lane_is_a_fault_where_the_processor_has_lanes()
    {
        var exception = Record.Exception(() => SumByLanes.Ledger.Model.Spec("forall i: AG !i.unbalanced").Check());

        Assert.Equal(Vector.IsHardwareAccelerated, exception is ModelException { InnerException: OverflowException });
    }

    [Fact]
    public void A_static_field_is_taken_for_a_constant_only_if_no_other_initializer_changes_it()
    {
        string[] harmless = ["Limit + 1", "Twice(Limit)", "Home.Item1", "Limit.CompareTo(2)", "Cell.Look()", "nameof(Limit).Length"];
        string[] changing =
        [
            "Limit = 7", "Limit++", "Limit += 2", "((Limit, _) = (7, 0)).Item2", "Set(out Limit)", "Interlocked.Increment(ref Limit)",
            "(Home.Item1 = 5)", "Set(out Home.Item1)", "Cell.Bump()", "Cell.Next", "Cell.V = 3", "(Twice(1) > 0 ? ref Limit : ref Limit)++",
        ];
        string[] forms = ["static readonly int Other = #;", "static int Other { get; } = #;", "static Action<int> Other = Use(#);"];
        var sources = harmless.Concat(changing).Select((other, index) => (string[])
        [
            $$"""
            namespace Case{{index}};
            record struct Counter(int V) { public int Next => ++V; public int Bump() => ++V; public readonly int Look() => V; }
            [Template] partial class Agent
            {
                static readonly int Limit = 1;
                static readonly (int, int) Home = (1, 2);
                static readonly Counter Cell = new(1);
                static int Twice(int n) => 2 * n;
                static int Set(out int n) => n = 6;
                static Action<int> Use(int n) => null;
                byte seen;
                [Async] void Act() => seen = (byte)(Limit + 10 * Home.Item1 + 50 * Cell.V);
            }
            """,
            $"namespace Case{index}; partial class Agent {{ {forms[index % forms.Length].Replace("#", other)} }}",
        ]);
        var compilation = Subject.Compile(sources.SelectMany(files => files));
        var assembly = Subject.Load(compilation);

        Assert.All(harmless.Concat(changing).Index(), other =>
        {
            var comparison = new StepComparison(Subject.ModelIn(assembly, $"Case{other.Index}.Agent"));
            Assert.Null(comparison.FindDifference());
            Assert.Equal(changing.Contains(other.Item), comparison.GivenUp.Count > 0);
        });
    }

    [Theory]
    [InlineData("[Async] void Act() => x = Rules.Limit;", "forall i: AG i.x < 2")]
    [InlineData("[Async] void Act() => x = Rules.Limit;", "forall i: AG i.x == 0")]
    [InlineData("Agent friend; [Async] void Act(Agent other) => other.x = Rules.Limit;", "forall i: AG i.x < 2")]
    [InlineData("[Async] async System.Threading.Tasks.Task Act() { await Step.Next(); x = Rules.Limit; }", "forall i: AG i.x < 2")]
    [InlineData("bool IsLow => x < Rules.Limit; [Async] void Act() => x = 0;", "forall i: AG i.IsLow")]
    public void An_initializer_that_throws_for_another_field_is_the_models_error(string members, string formula)
    {
        const string Rules = "static class Rules { public static readonly int Limit = 1, Other = int.Parse(\"\"); }";
        var model = Subject.ModelIn(Subject.Load(Subject.WithMembers(members, Rules).Compilation), "Agent");

        var error = Assert.Throws<ModelException>(() => model.Spec(formula).Verify());

        Assert.StartsWith("A static initializer of Rules throws FormatException", error.Message);
    }

    [Fact]
    public void Every_barrier_is_lowered() => Subject.WithMembers(
        "[Async] void Act() { Volatile.ReadBarrier(); Volatile.WriteBarrier(); Interlocked.MemoryBarrierProcessWide(); }").AssertAgrees();

    [Theory]
    [InlineData("[ThreadStatic] static readonly int Limit = 1;")]
    [InlineData("static readonly int Limit = Later; static readonly int Later = 1;")]
    [InlineData("static readonly int Limit = Read(); static readonly int Later = 1; static int Read() => Later;")]
    public void A_static_field_is_no_constant_if_it_may_miss_an_initializer(string members) => FallbackTests.AssertDeclined(
        Subject.WithMembers($"{members} [Async] void Act() => x = Limit;"),
        "'Agent.Act' uses the static field 'Agent.Limit', which is not const",
        "Limit");
}
