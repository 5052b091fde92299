namespace PiisDsl.Samples;

public enum McsStage { Idle, Swapped, Prepared, Spinning, Inside, HandingOver }

[Environment]
public partial class McsTail
{
    public McsLock? Last { get; set; }
}

/// <summary>
/// A thread of the queue lock of Mellor-Crummey and Scott. Waiting threads form a linked list, and each spins on a flag of its own until
/// its predecessor clears it. Every action is one access to shared memory.
/// </summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.Stage == Inside && j.Stage == Inside)")]
[Spec("OneSuccessorEach", "forall i, j: AG (i.successor == j.successor -> i.successor == null)")]
[Spec("HolderIsLast", "forall i: AG (i.Stage == Inside -> env.Last == i)", Expect = Outcome.Fails)]
[Spec("NeverStarves", "forall i: AG (i.Stage == Swapped -> AF i.Stage == Inside)", Fair = true, Agents = 3)]
public partial class McsLock
{
    McsLock? predecessor;
    McsLock? successor;
    bool isBlocked;

    public McsStage Stage { get; private set; }

    bool IsIdle => Stage == McsStage.Idle;
    bool HasSwapped => Stage == McsStage.Swapped;
    bool IsPrepared => Stage == McsStage.Prepared;
    bool IsReleased => Stage == McsStage.Spinning && !isBlocked;
    bool IsInside => Stage == McsStage.Inside;
    bool CanHandOver => Stage == McsStage.HandingOver && successor is not null;

    [Async(When = nameof(IsIdle), Optional = true)]
    void Swap(McsTail tail)
    {
        (predecessor, tail.Last) = (tail.Last, this);
        Stage = predecessor is null ? McsStage.Inside : McsStage.Swapped;
    }

    [Async(When = nameof(HasSwapped))]
    void Prepare()
    {
        FirstWrite();
        Stage = McsStage.Prepared;
    }

    [Async(When = nameof(IsPrepared))]
    void StartSpinning()
    {
        SecondWrite();
        Stage = McsStage.Spinning;
    }

    [Async(When = nameof(IsReleased))]
    void Enter() => Stage = McsStage.Inside;

    // A compare-and-swap. If it fails, a successor has swapped itself in, though it may not have linked itself yet.
    [Async(When = nameof(IsInside))]
    void Exit(McsTail tail)
    {
        if (tail.Last == this)
            (tail.Last, Stage) = (null, McsStage.Idle);
        else
            Stage = McsStage.HandingOver;
    }

    [Async(When = nameof(CanHandOver))]
    void HandOver()
    {
        successor!.isBlocked = false;
        (successor, Stage) = (null, McsStage.Idle);
    }

    protected virtual void FirstWrite() => Block();

    protected virtual void SecondWrite() => Link();

    protected void Block() => isBlocked = true;

    protected void Link()
    {
        predecessor!.successor = this;
        predecessor = null;
    }
}

/// <summary>The bug: two writes are reordered, so the flag can be cleared before it is set, and the thread spins forever.</summary>
[Template]
[Spec("NeverStarves", "forall i: AG (i.Stage == Swapped -> AF i.Stage == Inside)", Fair = true, Expect = Outcome.Fails)]
public partial class ReorderedMcsLock : McsLock
{
    protected override void FirstWrite() => Link();

    protected override void SecondWrite() => Block();
}
