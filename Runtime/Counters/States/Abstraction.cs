using PiisDsl.Execution;
using PiisDsl.Language;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;

namespace PiisDsl.Counters;

/// <summary>
/// What all abstract states of one attempt have in common. Some members are pinned to the first places: the environment or an empty
/// stand-in for it, the agents that the sentence names, and those of templates with a fixed number. All others are taken to be
/// interchangeable, so the model must have no topology.
/// </summary>
internal sealed class Abstraction
{
    public const int Environment = 0;

    /// <summary>
    /// In a reference of a local state: some agent that is neither pinned nor the holder. A number from 0 is an individual's
    /// place.
    /// </summary>
    public const long Somebody = -1;

    /// <summary>In a reference of a local state: the agent that holds it.</summary>
    public const long Holder = -2;

    readonly LocalStates[] states;

    public Abstraction(ActiveModel model, IReadOnlyList<Variable> named, Precision precision, WorkMeter meter)
    {
        (Model, Named, Precision, Meter) = (model, named, precision, meter);
        List<int> pinned = [Shape.EnvironmentIndex];
        for (int template = 0; template < Shape.Templates.Count; template++)
        {
            int count = Shape.Templates[template].Instances ?? named.Count(variable => variable.Template == template);
            pinned.AddRange(Enumerable.Repeat(template, count));
        }

        Pinned = [.. pinned];
        Roots = [.. Enumerable.Range(0, Pinned.Length).Where(place => precision.FollowsNamedAgents || IsShared(place))];
        states = new LocalStates[Shape.Templates.Count + 1];
        References = new int[states.Length][];
        Targets = new int[states.Length][][];
        for (int component = 0; component < states.Length; component++)
        {
            var fields = component < Shape.ComponentCount ? Shape.Component(component).Fields : ValueList<Member>.Empty;
            states[component] = new LocalStates();
            References[component] = [.. Enumerable.Range(0, fields.Count).Where(field => fields[field].Domain.IsReference)];
            Targets[component] = [.. fields.Select(field => Shape.TemplatesOf(field.Domain))];
        }
    }

    public ActiveModel Model { get; }

    public ModelShape Shape => Model.Shape;

    public IReadOnlyList<Variable> Named { get; }

    public Precision Precision { get; }

    public WorkMeter Meter { get; }

    public FairnessBits Fairness => field ??= new(Model.TransitionSystem);

    /// <summary>The component of each pinned place.</summary>
    public int[] Pinned { get; }

    /// <summary>The pinned places whose references keep an agent apart from the groups, as roots keep an object alive.</summary>
    public int[] Roots { get; }

    /// <summary>By component, its fields that are references.</summary>
    public int[][] References { get; }

    /// <summary>By component and field, the templates to whose agents it can refer.</summary>
    public int[][][] Targets { get; }

    /// <summary>
    /// The local states that several unnamed agents may be in at once, if the precision tells these from others. With a vague one they are
    /// all that have been seen, and each census has a group for each.
    /// </summary>
    public SortedSet<int> SummaryStates { get; } = [];

    /// <summary>Whether a place is a group that has just one agent, although its count would allow more.</summary>
    public bool IsLone(Census census, int place) =>
        Precision.KnowsLoneAgents && place >= census.Individuals && !SummaryStates.Contains(census.Locals[place]);

    /// <summary>Whether a place may have more agents than its count says.</summary>
    public bool IsOpen(Census census, int place) =>
        place >= census.Individuals && !Precision.IsExact(census.Counts[place]) && !IsLone(census, place);

    public int PlaceOf(Variable variable) => Array.IndexOf(Pinned, variable.Template) + variable.Agent;

    /// <summary>Numbers the local states of all components together.</summary>
    public int NumberOf(int component, long?[] values)
    {
        int known = states[component].Count;
        int index = states[component].Add(values);
        if (index == known)
            Meter.Hold(LocalStates.BytesOfState(values.Length));
        return (index * states.Length) + component;
    }

    public int ComponentOf(int local) => local % states.Length;

    public long?[] ValuesOf(int local) => states[local % states.Length][local / states.Length];

    bool IsShared(int place) => place == Environment || Shape.Templates[Pinned[place]].Instances is not null;
}
