using PiisDsl.Execution;
using PiisDsl.Proofs;
using PiisDsl.Tests.Proofs;
using PiisDsl.Validation;

namespace PiisDsl.Tests.Validation;

/// <summary>The planted mistake is a step that the method does not see. It then proves a spec that is false.</summary>
public sealed class InvariantCheckTests
{
    static readonly VerifyOptions Patient = new() { TimeLimit = Timeout.InfiniteTimeSpan };

    static readonly Dictionary<string, Func<Attempt, ProofResult>> Methods = new()
    {
        ["views"] = ViewProof.Run,
        ["lemmas"] = attempt => LemmaProof.Quickly(attempt, declared: []),
        ["counters"] = attempt => CounterProof.Run(attempt, CounterProof.FinePrecisions),
    };

    [Theory]
    [InlineData("views")]
    [InlineData("lemmas")]
    [InlineData("counters")]
    public void Real_runs_expose_a_method_that_loses_a_step(string method)
    {
        const string Exclusive = "forall i, j: AG !(i.IsInside && j.IsInside)";
        Check(Tampering.Without(Queuer.Model, "Push"), Exclusive, Methods[method], isMistaken: true);
        Check(Queuer.Model, "forall i: AG (i.IsInside -> !i.IsPushed)", Methods[method], isMistaken: false);
    }

    [Fact]
    public void Real_runs_expose_a_cutoff_system_that_lacks_a_state()
    {
        // The check of the diagrams would get there first, so only the invariant is taken from a twin that lacks the step.
        var spec = Latch.Model.Spec("forall i: AG !i.IsOpen");
        var invariant = Solo.Prove(spec.Model.Behaviour, spec.Goal, CutoffProof.Run, 0, Patient).Invariant;
        Hold(Latch.Model, invariant);
        var difference = Assert.Throws<LoweringException>(() => Hold(LooseLatch.Model, invariant));
        Assert.Contains("a state that the proof rules out", difference.Message);
    }

    static void Check(Model model, string formula, Func<Attempt, ProofResult> method, bool isMistaken)
    {
        var proved = Solo.Prove(model.Behaviour, model.Spec(formula).Goal, method, checkedUpTo: 2, Patient);
        var exception = Record.Exception(() => Hold(Queuer.Model, proved.Invariant));
        Assert.Equal(isMistaken, exception is LoweringException);
        Assert.Equal(isMistaken, exception?.Message.Contains("a state that the proof rules out") == true);
    }

    static void Hold(Model real, IInvariant invariant) => Solo.Run(real.Behaviour, Patient, model =>
    {
        InvariantCheck.Run(model, [7], invariant, workOfProof: 0);
        return true;
    });
}

[Environment]
internal sealed partial class Door
{
    public Queuer Holder { get; set; }
}

[Template]
internal sealed partial class Queuer
{
    public bool IsInside { get; private set; }

    public bool IsPushed { get; private set; }

    [Async]
    bool Enter(Door door)
    {
        if (door.Holder is not null)
            return false;
        (door.Holder, IsInside, IsPushed) = (this, true, false);
        return true;
    }

    [Async]
    bool Leave(Door door)
    {
        if (!IsInside)
            return false;
        (door.Holder, IsInside) = (null, false);
        return true;
    }

    /// <summary>Only a large crowd can push somebody in.</summary>
    [Async]
    bool Push(Others<Queuer> others)
    {
        if (others.Count() < 5)
            return false;
        (IsInside, IsPushed) = (true, false);
        return true;
    }
}

[Template]
internal partial class Latch
{
    public bool IsOpen { get; protected set; }

    [Async]
    protected virtual void Rattle() => IsOpen = false;
}

[Template]
internal sealed partial class LooseLatch : Latch
{
    protected override void Rattle() => IsOpen = true;
}
