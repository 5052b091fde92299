namespace PiisDsl.Samples;

public enum SzymanskiPlace { Away, AtDoor, InDoorway, Waiting, DoorShut, Critical }

/// <summary>
/// Szymanski's mutual exclusion, in which a process writes only its own state. Those that come together gather in a waiting room, the
/// last one shuts its door, and they take turns in the order of the line. Each look at all the others is one atomic step here.
/// </summary>
[Template(Topology = Topology.Line)]
[Spec("Exclusive", "forall i, j: AG !(i.Place == Critical && j.Place == Critical)")]
[Spec("LowestGoesFirst", "forall i, j: AG (i.Place == Critical && j < i -> j.Place == Away || j.Place == AtDoor)")]
[Spec("NeverStarves", "forall i: AG (i.Place == AtDoor -> AF i.Place == Critical)", Fair = true, Agents = 3)]
public partial class Szymanski
{
    public SzymanskiPlace Place { get; private set; }

    bool IsOutside => Place is SzymanskiPlace.Away or SzymanskiPlace.AtDoor;
    bool HoldsDoorShut => Place is SzymanskiPlace.DoorShut or SzymanskiPlace.Critical;

    [Async(Optional = true)]
    bool Arrive() => Move(SzymanskiPlace.Away, SzymanskiPlace.AtDoor);

    [Async]
    bool StepIn(Others<Szymanski> others) =>
        others.All(other => other.IsOutside || other.Place == SzymanskiPlace.Waiting)
        && Move(SzymanskiPlace.AtDoor, SzymanskiPlace.InDoorway);

    [Async]
    bool LookBack(Others<Szymanski> others)
    {
        bool someoneFollows = others.Any(other => other.Place == SzymanskiPlace.AtDoor);
        return Move(SzymanskiPlace.InDoorway, someoneFollows ? SzymanskiPlace.Waiting : SzymanskiPlace.DoorShut);
    }

    [Async]
    bool SeeDoorShut(Others<Szymanski> others) =>
        others.Any(other => other.HoldsDoorShut) && Move(SzymanskiPlace.Waiting, SzymanskiPlace.DoorShut);

    [Async]
    bool Enter(Others<Szymanski> others) =>
        others.All(other => other > this || other.IsOutside) && Move(SzymanskiPlace.DoorShut, SzymanskiPlace.Critical);

    [Async]
    bool Exit(Others<Szymanski> others) =>
        (!WaitsForTheRest || others.All(other => other < this || other.IsOutside || other.HoldsDoorShut))
        && Move(SzymanskiPlace.Critical, SzymanskiPlace.Away);

    protected virtual bool WaitsForTheRest => true;

    bool Move(SzymanskiPlace from, SzymanskiPlace to)
    {
        if (Place != from)
            return false;

        Place = to;
        return true;
    }
}

/// <summary>The bug: a process leaves before the rest have seen that the door is shut, and they wait for that forever.</summary>
[Template]
[Spec("NeverStarves", "forall i: AG (i.Place == AtDoor -> AF i.Place == Critical)", Fair = true, Expect = Outcome.Fails)]
public partial class HastySzymanski : Szymanski
{
    protected override bool WaitsForTheRest => false;
}
