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
    [InlineData("[ThreadStatic] static readonly int Limit = 1;")]
    [InlineData("static readonly int Limit = Later; static readonly int Later = 1;")]
    [InlineData("static readonly int Limit = Read(); static readonly int Later = 1; static int Read() => Later;")]
    public void A_static_field_is_no_constant_if_it_may_miss_an_initializer(string members) => FallbackTests.AssertDeclined(
        Subject.WithMembers($"{members} [Async] void Act() => x = Limit;"),
        "'Agent.Act' uses the static field 'Agent.Limit', which is not const",
        "Limit");
}
