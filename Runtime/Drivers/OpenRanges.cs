using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language;
using PiisDsl.Language.Models;
using PiisDsl.Numbers;
using PiisDsl.Running;

namespace PiisDsl.Drivers;

/// <summary>
/// What a driver's check does with integers without a range. A field takes any value. A choice takes the numbers near 0 and near the
/// model's constants. A list gets room for some items, and a run ends once half of that is taken.
/// </summary>
internal static class OpenRanges
{
    const int LeastRoom = 32;

    public static Behaviour Close(Behaviour behaviour, Goal goal, int agents)
    {
        if (!Integers.AreIn(behaviour.Shape))
            return behaviour;
        var counts = Enumerable.Range(0, Math.Max(LeastRoom, 4 * agents) + 1).Select(count => (long)count).ToValueList();
        var domains = new Dictionary<string, Domain>();
        foreach (var component in behaviour.Shape.Components)
        {
            foreach (var field in component.Fields.Where(field => field.Domain.IsUnbounded))
            {
                string name = Integers.NameOf(component, field);
                domains[name] = field.Collection is null ? field.Domain : new WindowDomain(name, counts, IsOpen: false);
            }
        }

        var windows = Windows.Of(behaviour, goal).WithMoreChoices();
        return Integers.Replace(behaviour, name => domains[name], (_, type) => windows.ChoicesOf(type));
    }

    /// <summary>Only some values of one of its choices are listed.</summary>
    public static bool HasOpenChoice(JointAction action) => action.Parameters.Any(choice => choice.Domain is WindowDomain);

    /// <summary>The counts of the lists without a capacity, each with the value at which a run ends.</summary>
    public static List<(int Member, int Field, long Longest)> ListsOf(Population population) =>
    [
        .. from member in Enumerable.Range(0, population.Count)
           from field in population.ShapeOf(member).Fields.Index()
           let room = field.Item.Domain as WindowDomain
           where room is not null
           select (member, field.Index, room.Values[^1] / 2),
    ];

    /// <summary>Throws where the checker could not list all that the model allows, and so might blame code that is right.</summary>
    public static void Check(TransitionSystem model, Alphabet alphabet)
    {
        var unseen = alphabet.InternalMoves.Select(move => move.Action).Concat(model.Initials).OfType<JointAction>();
        if (unseen.FirstOrDefault(HasOpenChoice) is { } open)
        {
            throw new LimitException($"{open.Name} chooses an integer without a range, and the driver does not see which. "
                + "Give the choice a range with [Between], or make it a parameter of an action that the driver performs.");
        }

        var fields = model.Shape.Components.SelectMany(component => component.Fields);
        if (fields.FirstOrDefault(field => field.Keys.Any(key => key.Domain.IsUnbounded)) is { } keyed)
            throw new LimitException($"A driver needs a range for the keys or items of {keyed.Name}. Give them one with [Between].");
    }
}
