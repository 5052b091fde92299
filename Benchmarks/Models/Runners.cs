namespace PiisDsl.Benchmarks.Models;

/// <summary>Runs a track step by step, and waits halfway for the others. The reachable states are as deep as they are many.</summary>
public abstract class Runner
{
    [Between(0, 999_999)] int position;

    public bool IsPastHalfway => position > Length / 2;

    public bool HasReachedHalfway => position >= Length / 2;

    protected abstract int Length { get; }

    bool IsWaiting => position == Length / 2;

    bool CanRun => !IsWaiting && position < Length - 1;

    [Async(When = nameof(CanRun))]
    protected void Run() => position++;

    [Sync(When = nameof(IsWaiting))]
    protected void Regroup() => position++;
}

[Template]
[Spec("Knows", "forall i, j: AG (i.IsPastHalfway -> K(i, j.HasReachedHalfway))")]
public sealed partial class ShortRunner : Runner
{
    protected override int Length => 100_000;
}

[Template]
[Spec("Knows", "forall i, j: AG (i.IsPastHalfway -> K(i, j.HasReachedHalfway))")]
public sealed partial class LongRunner : Runner
{
    protected override int Length => 1_000_000;
}
