using PiisDsl.Bdd;
using PiisDsl.Language.Programs;

namespace PiisDsl.Symbolic;

// Reading and writing. A place whose owner or offset depends on the state is several locations, each under a condition.
internal sealed partial class SymbolicEvaluator
{
    const int NoOwner = -2;

    /// <summary>Where an outside reference has been written to a field, which may change it although it looks the same.</summary>
    public Diagram Redirects { get; set; }

    /// <summary>The same for the environment's fields alone.</summary>
    public Diagram RedirectsEnvironment { get; set; }

    Word Assign(Store store)
    {
        var locations = Locate(store.Place);
        var value = Evaluate(store.Value);
        foreach (var location in State.Path.IsEmpty ? [] : locations)
        {
            // Only a test of Others gets at an agent who is not present, and it may not write.
            if (location.Owner == Lineup.Outside)
            {
                ThrowWhere(location.When);
                continue;
            }

            var stored = locations.Count == 1 ? value : Word.Choose(location.When, value, Read(location));
            if (location.Owner == NoOwner)
                State.Registers[location.Index] = stored;
            else
                State[lineup.SlotOf(location.Owner, location.Index)] = stored;
            NoteRedirection(location, value);
        }

        return value;
    }

    void NoteRedirection(Location location, Word value)
    {
        if (location.Owner == NoOwner || lineup.Seats[location.Owner].Layout.Fields[location.Index].OpenTemplates.Length == 0)
            return;
        var redirects = State.Path & location.When & value.Is(Lineup.Outside);
        Redirects |= redirects;
        if (location.Owner == lineup.Order.Population.Environment)
            RedirectsEnvironment |= redirects;
    }

    Word Read(List<Location> locations)
    {
        Word? value = null;
        foreach (var location in locations)
            value = value is null ? Read(location) : Word.Choose(location.When, Read(location), value);
        return value ?? zero;
    }

    Word Read(Location location) => location.Owner switch
    {
        NoOwner => State.Registers[location.Index] ?? zero,
        Lineup.Outside => Guess(lineup.Order.Of(location.Component, 0).Layout.Fields[location.Index]),
        _ => State[lineup.SlotOf(location.Owner, location.Index)],
    };

    List<Location> Locate(Place place) => place switch
    {
        Register => Locate(place, [new Case(NoOwner, bdd.True)], component: 0, program.Registers),
        Field field =>
            Locate(field, OwnersOf(field), field.Component, lineup.Order.Population.Shape.Component(field.Component).Fields.Count),
        _ => throw new ArgumentOutOfRangeException(nameof(place)),
    };

    List<Case> OwnersOf(Field field) => field.Owner switch
    {
        Self => [new Case(self, bdd.True)],
        SharedEnvironment => [new Case(0, bdd.True)],
        _ => Follow(Evaluate(field.Owner)),
    };

    List<Location> Locate(Place place, List<Case> owners, int component, int length)
    {
        var offsets = place.Offset is null ? [new Case(0, bdd.True)] : Evaluate(place.Offset).Cases(State.Path);
        var locations = new List<Location>();
        foreach (var owner in owners)
        {
            foreach (var offset in offsets)
            {
                // Bits that are the code of no value can lead anywhere. No system has them, so what happens there does not matter.
                long index = place.Index + offset.Value;
                bool exists = index >= 0 && index < length && (owner.Value < 0 || lineup.Seats[(int)owner.Value].Component == component);
                if (exists)
                    locations.Add(new Location((int)owner.Value, component, (int)index, owner.When & offset.When));
                else
                    ThrowWhere(owner.When & offset.When);
            }
        }

        return locations;
    }

    /// <param name="Owner">One who is present, <see cref="Lineup.Outside"/>, or <see cref="NoOwner"/> for a register.</param>
    sealed record Location(int Owner, int Component, int Index, Diagram When);
}
