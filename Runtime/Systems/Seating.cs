using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;

namespace PiisDsl.Systems;

/// <summary>The levels that hold one agent's state, or the environment's.</summary>
/// <param name="index">Its place in a global state, or <see cref="Outside"/>.</param>
/// <param name="number">Which agent of its template it is, from 0.</param>
internal sealed class Seat(int component, int index, int number, Window window)
{
    public const int Outside = -1;

    public int Component { get; } = component;

    public int Index { get; } = index;

    public int Number { get; } = number;

    public Window Window { get; } = window;

    public int Width => Window.End - Window.First;

    /// <summary>The levels of its state bits, the most significant first.</summary>
    public int[] Levels()
    {
        int[] levels = new int[Width / 2];
        for (int bit = 0; bit < levels.Length; bit++)
            levels[bit] = Window.First + (2 * bit);
        return levels;
    }
}

/// <summary>
/// The variable order of one system: levels reserved for the checker, the environment, then the agents template by template.
/// Each template is followed by two spare seats, on which an abstraction places agents from outside its view.
/// </summary>
internal sealed class Seating
{
    public const int SpareSeats = 2;

    readonly TabulatedModel model;
    readonly Seat[][] byTemplate;

    public Seating(BddManager bdd, TabulatedModel model, int[] agents, int reservedLevels)
    {
        (this.model, Agents) = (model, agents);
        int level = reservedLevels;
        if (model.Shape.Environment is not null)
            Members.Add(Environment = NewSeat(model.Shape.EnvironmentIndex, 0, 0));
        byTemplate = new Seat[agents.Length][];
        for (int template = 0; template < agents.Length; template++)
        {
            byTemplate[template] = new Seat[agents[template] + SpareSeats];
            for (int number = 0; number < byTemplate[template].Length; number++)
            {
                bool isMember = number < agents[template];
                byTemplate[template][number] = NewSeat(template, isMember ? Members.Count : Seat.Outside, number);
                if (isMember)
                    Members.Add(byTemplate[template][number]);
            }
        }

        Window = bdd.DefineWindow(reservedLevels, level);
        StateLevels = LevelsOf(Members);

        Seat NewSeat(int component, int index, int number)
        {
            int first = level;
            level += 2 * model.Components[component].Codes.Bits;
            return new Seat(component, index, number, bdd.DefineWindow(first, level));
        }
    }

    /// <summary>The number of agents of each template.</summary>
    public int[] Agents { get; }

    public Seat? Environment { get; }

    /// <summary>The seats that make up a global state, from the top down.</summary>
    public List<Seat> Members { get; } = [];

    public Window Window { get; }

    public int[] StateLevels { get; }

    public static int[] LevelsOf(IEnumerable<Seat> seats)
    {
        var levels = new List<int>();
        foreach (var seat in seats)
            levels.AddRange(seat.Levels());
        return levels.ToArray();
    }

    /// <summary>A seat of a component. The numbers just past a template's agents are its spare seats.</summary>
    public Seat Of(int component, int number) => component < byTemplate.Length ? byTemplate[component][number] : Environment!;

    public Seat Of(Variable variable) => Of(variable.Template, variable.Agent);

    public Seat Of(Reading reading, Sentence sentence) =>
        reading.Variable == Reading.Environment ? Environment! : Of(sentence.Variables[reading.Variable]);

    /// <summary>The members and these outsiders, from the top down.</summary>
    public List<Seat> With(Seat[] outsiders)
    {
        if (outsiders.Length == 0)
            return Members;
        List<Seat> seats = [.. Members, .. outsiders];
        seats.Sort((left, right) => left.Window.First - right.Window.First);
        return seats;
    }

    /// <summary>The local state of each member in an assignment.</summary>
    public int[] Decode(bool[] assignment)
    {
        int[] state = new int[Members.Count];
        foreach (var seat in Members)
        {
            uint code = 0;
            for (int level = seat.Window.First; level < seat.Window.End; level += 2)
                code = (code << 1) | (assignment[level] ? 1u : 0u);
            state[seat.Index] = model.Components[seat.Component].Codes.StateOf(code);
        }

        return state;
    }
}
