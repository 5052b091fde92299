#pragma warning disable
using System.Numerics;
using PiisDsl.CompilerServices;

namespace PiisDsl;

public sealed class Model
{
    internal Model(ModelDefinition definition) => Specs = [.. definition.Specs.Select(_ => new Specification())];
    public string Name { get; }
    public IReadOnlyList<Specification> Specs { get; }
    public Specification DeadlockFree { get; }
    public Specification Spec(string formula, bool fair = false) => throw new NotImplementedException();
    public BigInteger CountStates(int agents, VerifyOptions? options = null) => throw new NotImplementedException();
    public BigInteger CountStates(IReadOnlyList<int> agents, VerifyOptions? options = null) => throw new NotImplementedException();
}

public sealed class Specification
{
    public string Name { get; }
    public string Formula { get; }
    public bool Fair { get; }
    public Outcome Expect { get; }
    public Verdict Verify(VerifyOptions? options = null) => throw new NotImplementedException();
    public Verdict Verify(int agents, VerifyOptions? options = null) => throw new NotImplementedException();
    public Verdict Verify(IReadOnlyList<int> agents, VerifyOptions? options = null) => throw new NotImplementedException();
}

public sealed class Verdict
{
    public Outcome Outcome { get; }
    public int? Cutoff { get; }
    public Counterexample? Counterexample { get; }
    public IReadOnlyList<string> Notes { get; }
}

public sealed class Counterexample
{
    public int Agents { get; }
    public IReadOnlyList<Step> Steps { get; }
    public int? LoopStart { get; }
    public IReadOnlyList<Branch> Branches { get; }
    public void Replay() => throw new NotImplementedException();
}

public sealed class Branch
{
    public string Formula { get; }
    // The number of steps of the parent run after which Formula is false.
    public int After { get; }
    // For K: the agent that cannot tell the two states apart; Run then starts at the initial state. Null: Run goes on from the parent's state.
    public string? Observer { get; }
    public Counterexample Run { get; }
}

public enum StepKind { Silent, Async, Sync }

public sealed class Step
{
    public StepKind Kind { get; }
    // "Robot 1", "Robot 2", or the environment's type name; null for sync and silent steps.
    public string? Agent { get; }
    public string? Partner { get; }
    public string Action { get; }
    public IReadOnlyList<string> Arguments { get; }
    public IReadOnlyList<FieldChange> Changes { get; }
}

public sealed class FieldChange
{
    public string Agent { get; }
    public string Field { get; }
    public string Before { get; }
    public string After { get; }
}
