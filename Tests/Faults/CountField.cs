using PiisDsl.Counters;
using PiisDsl.Reports;
using PiisDsl.Tests.Counters;
using PiisDsl.Tests.Generator;

namespace PiisDsl.Tests.Faults.CountField;

[Environment]
public partial class Resource
{
    [Between(0, 100)]
    public int Refs;
}

/// <summary>Only 101 users overflow the count, which is more than any search reaches.</summary>
[Template]
[Spec("Counted", "forall i: AG (i.Holds -> env.Refs > 0)", Expect = Outcome.Inconclusive)]
public partial class User
{
    public bool Holds;

    [Async]
    async Task Use(Resource resource)
    {
        resource.Refs++;
        Holds = true;
        await Step.Next();
        Holds = false;
        resource.Refs--;
    }
}

/// <summary>A run of the abstraction that ends in a fault says which.</summary>
public class AbstractFaultTests
{
    static readonly (string Code, string Fault)[] Faults =
    [
        ("[Async] void Go() => n++;", "Node.Go sets Node.n to 3, outside 0..2."),
        ("[Async] void Go() => n = 2 / n;", "Node.Go throws."),
        ("bool May => 2 / n > 0; [Async(When = nameof(May))] void Go() { }", "Node.Go has a guard that throws."),
        ("bool May => ++n > 0; [Async(When = nameof(May))] void Go() { }", "Node.Go has a guard that changes Node.n to 1."),
        ("[Async] bool Go() => ++n > 5;", "Node.Go returns false after changing Node.n to 1."),
        ("""[Async] void Go() { } [OnOthers("Go")] void Hear() => n--;""", "Node.Hear sets Node.n to -1, outside 0..2."),
        ("public override bool IsFine => 2 / n > 0;", "a proposition of the formula may fault: Node.IsFine throws."),
    ];

    static readonly Lazy<GeneratorRun> Run = new(() => new GeneratorRun(
    [
        .. Faults.Select((fault, index) => Write($"Local{index}", fault.Code)),
        .. Faults.Select((fault, index) => Write($"Linked{index}", $"public Node peer; {fault.Code}")),
    ]));

    [Fact]
    public void A_verdict_names_the_field_that_may_leave_its_range()
    {
        string report = User.Specs.Counted.Verify(new VerifyOptions { MaxAgents = 4, TimeLimit = Timeout.InfiniteTimeSpan }).ToString();

        Assert.Matches(@"User\.Use sets Resource\.Refs to (-1|101), outside 0\.\.100", report);
        Assert.Contains("If Resource.Refs counts agents, no range fits every n.", report);
        Assert.DoesNotContain("Raise", report);
        Assert.Equal("Resource.Refs", Obstruction(User.Specs.Counted).Fault?.Result.RangeFault?.Field);
    }

    [Theory]
    [InlineData("Local")]
    [InlineData("Linked")]
    public void Each_kind_of_fault_is_named(string kind) => Assert.All(Faults, (fault, index) =>
    {
        var spec = Run.Value.ModelOf($"{kind}{index}.Node").Spec("AG forall i: i.IsFine");
        Assert.EndsWith(fault.Fault, AbstractRunText.Write(Obstruction(spec), spec.Goal));
    });

    static AbstractRun Obstruction(Specification spec) => Proofs.Solo.Run(spec.Model.Behaviour, Counting.Patient, model =>
    {
        using var meter = new WorkMeter(model.Job);
        return new CounterCheck(model, spec.Goal, new Precision(Threshold: 2, Period: 1), checkedUpTo: 0, meter).Obstruction!;
    });

    static string Write(string space, string code) => $$"""
        namespace {{space}};
        public class Base { public virtual bool IsFine => true; }
        [Template] public partial class Node : Base { [Between(0, 2)] int n; {{code}} }
        """;
}
