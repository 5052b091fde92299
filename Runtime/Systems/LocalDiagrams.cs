using PiisDsl.Bdd;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Systems;

/// <summary>What is asked of a routine's rows.</summary>
internal enum Aspect
{
    /// <summary>The relation between states and next states.</summary>
    Step,

    /// <summary>The states in which it can move.</summary>
    Enabled,

    /// <summary>The states in which it faults.</summary>
    Faulty,

    /// <summary>The states in which it does not refuse: it moves or faults.</summary>
    Willing,
}

/// <summary>Diagrams about one seat. Each is built once, for the component's first seat, and shifted to the others.</summary>
internal sealed class LocalDiagrams(BddManager bdd, TabulatedModel model, Seating seating)
{
    public const int AnyChoice = -1;

    const int Aspects = 4;
    const int FromWord = 0, ToWord = 1, EnvironmentFromWord = 2, EnvironmentToWord = 3;

    readonly Dictionary<Row[], Prototypes> prototypes = [];
    readonly Diagram[] identities = new Diagram[model.Components.Length];

    public Diagram Of(Seat seat, int routine, int choice, Aspect aspect)
    {
        var component = model.Components[seat.Component];
        var rows = component.Table.Rows[routine];
        if (rows.Length == 0)
            return bdd.False;
        if (!prototypes.TryGetValue(rows, out var known))
            prototypes[rows] = known = new Prototypes(rows, Choices.Count(component.Shape.Routines[routine].Choices));

        ref var prototype = ref known.Slot(ref choice, aspect);
        if (prototype.Manager is null)
            prototype = bdd.Pin(Build(seating.Of(seat.Component, 0), routine, known.RowsOf(choice), aspect));
        return Shift(prototype, seat);
    }

    /// <summary>The relation that leaves a seat as it is.</summary>
    public Diagram Unchanged(Seat seat)
    {
        ref var prototype = ref identities[seat.Component];
        if (prototype.Manager is null)
        {
            var window = seating.Of(seat.Component, 0).Window;
            var same = bdd.True;
            for (int level = window.End - 2; level >= window.First; level -= 2)
                same &= (bdd.Variable(level) & bdd.Variable(level + 1)) | (!bdd.Variable(level) & !bdd.Variable(level + 1));
            prototype = bdd.Pin(same);
        }

        return Shift(prototype, seat);
    }

    /// <summary>The seat is in one of these local states.</summary>
    public Diagram InStates(Seat seat, List<int> states)
    {
        uint[] words = new uint[states.Count];
        for (int index = 0; index < words.Length; index++)
            words[index] = model.Components[seat.Component].Codes[states[index]];
        var columns = new Column[seat.Width / 2];
        AddColumns(columns, 0, seat, FromWord, nextWord: null);
        return bdd.FromRows(words, 1, columns);
    }

    /// <summary>Moves a diagram about a component's first seat to another.</summary>
    public Diagram Shift(Diagram prototype, Seat seat)
    {
        var first = seating.Of(seat.Component, 0).Window;
        return bdd.Rename(prototype, new Renaming(first.First, first.End, seat.Window.First - first.First));
    }

    static int AddColumns(Column[] columns, int count, Seat seat, int word, int? nextWord)
    {
        for (int level = seat.Window.First; level < seat.Window.End; level += 2)
        {
            uint mask = 1u << (((seat.Window.End - level) / 2) - 1);
            columns[count++] = new Column(level, word, mask);
            if (nextWord is not null)
                columns[count++] = new Column(level + 1, nextWord.Value, mask);
        }

        return count;
    }

    Diagram Build(Seat seat, int routine, Row[] rows, Aspect aspect)
    {
        var declaration = model.Components[seat.Component].Shape.Routines[routine];
        var environment = declaration.UsesEnvironment ? seating.Environment : null;
        var codes = model.Components[seat.Component].Codes;
        var environmentCodes = environment is null ? null : model.Components[environment.Component].Codes;

        int width = environment is null ? 2 : 4, length = 0;
        uint[] words = new uint[checked(rows.Length * width)];
        foreach (var row in rows)
        {
            if (aspect != Aspect.Willing && row.IsFault != (aspect == Aspect.Faulty))
                continue;
            words[length + FromWord] = codes[row.From];
            words[length + ToWord] = row.IsFault ? 0 : codes[row.To];
            if (environmentCodes is not null)
            {
                words[length + EnvironmentFromWord] = environmentCodes[row.EnvironmentFrom];
                words[length + EnvironmentToWord] = environmentCodes[row.EnvironmentTo];
            }

            length += width;
        }

        // A sync action only reads the environment, whose own part in the step decides its next state.
        bool isStep = aspect == Aspect.Step;
        int? environmentTo = isStep && declaration.Kind == RoutineKind.Async ? EnvironmentToWord : null;
        var columns = new Column[seat.Width + (environment?.Width ?? 0)];
        int count = environment is null ? 0 : AddColumns(columns, 0, environment, EnvironmentFromWord, environmentTo);
        count = AddColumns(columns, count, seat, FromWord, isStep ? ToWord : null);
        return bdd.FromRows(words.AsSpan(0, length), width, columns.AsSpan(0, count));
    }

    /// <summary>The diagrams of one routine, by choice and aspect, as far as they have been asked for.</summary>
    sealed class Prototypes(Row[] rows, int choices)
    {
        readonly Diagram[]?[] byChoice = new Diagram[]?[choices + 1];
        ILookup<int, Row>? rowsByChoice;

        public ref Diagram Slot(ref int choice, Aspect aspect)
        {
            if (choices == 1)
                choice = AnyChoice;
            return ref (byChoice[choice + 1] ??= new Diagram[Aspects])[(int)aspect];
        }

        public Row[] RowsOf(int choice) => choice == AnyChoice ? rows : RowsOfOne(choice);

        Row[] RowsOfOne(int choice) => [.. (rowsByChoice ??= rows.ToLookup(row => row.Choice))[choice]];
    }
}
