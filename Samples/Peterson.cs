namespace PiisDsl.Samples;

public enum PetersonLine { Idle, HalfAnnounced, Waiting, Critical }

[Environment]
public partial class PetersonTurn
{
    public Peterson? Yielding { get; set; }
}

/// <summary>Peterson's lock for exactly two threads. Each raises its flag, and then offers to let the other go first.</summary>
[Template(Instances = 2)]
[Spec("Exclusive", "forall i, j: AG !(i.Line == Critical && j.Line == Critical)")]
[Spec("NeverStarves", "forall i: AG (i.Line == Waiting -> AF i.Line == Critical)", Fair = true)]
public partial class Peterson
{
    bool wants;

    public PetersonLine Line { get; private set; }

    protected virtual bool RaisesFlagFirst => true;
    bool IsIdle => Line == PetersonLine.Idle;
    bool IsHalfAnnounced => Line == PetersonLine.HalfAnnounced;
    bool IsCritical => Line == PetersonLine.Critical;

    [Async(When = nameof(IsIdle), Optional = true)]
    void FirstWrite(PetersonTurn turn) => Write(turn, isFlag: RaisesFlagFirst);

    [Async(When = nameof(IsHalfAnnounced))]
    void SecondWrite(PetersonTurn turn) => Write(turn, isFlag: !RaisesFlagFirst);

    [Async]
    bool Enter(PetersonTurn turn, Peterson other)
    {
        if (Line != PetersonLine.Waiting || (other.wants && turn.Yielding == this))
            return false;

        Line = PetersonLine.Critical;
        return true;
    }

    [Async(When = nameof(IsCritical))]
    void Exit() => (wants, Line) = (false, PetersonLine.Idle);

    void Write(PetersonTurn turn, bool isFlag)
    {
        if (isFlag)
            wants = true;
        else
            turn.Yielding = this;
        Line++;
    }
}

/// <summary>The bug: the two writes change places, as a compiler or a processor may let them without a fence.</summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.Line == Critical && j.Line == Critical)", Expect = Outcome.Fails)]
public partial class ReorderedPeterson : Peterson
{
    protected override bool RaisesFlagFirst => false;
}
