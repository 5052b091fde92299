using System.ComponentModel;
using System.Reflection;

namespace PiisDsl.Tests.Reference.Objects;

/// <summary>A possible step: calls that run one after another, each of which can refuse it.</summary>
/// <param name="Units">The fairness units that take it.</param>
internal sealed record ObjectRule(ObjectCall[] Calls, ulong Units);

/// <summary>Lists the steps of a world.</summary>
internal sealed class ObjectRules
{
    readonly World world;
    readonly ObjectCalls calls;
    readonly int[] members;
    readonly Dictionary<(int Member, string Method), ulong> methodUnits = [];
    int units;

    public ObjectRules(World world)
    {
        this.world = world;
        calls = new ObjectCalls(world);
        members = [.. Enumerable.Range(0, world.Objects.Length)];
        units = members.Length;
        foreach (int member in members)
        {
            foreach (var (method, attribute) in world.Components[member].With<AsyncAttribute>())
                AddAsync(member, method, attribute);
        }

        var synchronous = members.SelectMany(member => world.Components[member].With<SyncAttribute>(), (member, part) => (member, part));
        foreach (var namesakes in synchronous.GroupBy(each => each.part.Method.Name))
            AddSync([.. namesakes.Select(each => (each.member, each.part.Method, each.part.Attribute))]);
    }

    public List<ObjectRule> Steps { get; } = [];

    public ulong StrongUnits { get; private set; }

    /// <summary>The calls of a member's initial method; null if it has none.</summary>
    public ObjectCall[]? Starts(int member) =>
        world.Components[member].With<InitialAttribute>().SingleOrDefault().Method is { } method
            ? [.. calls.Choices(method).SelectMany(choices => calls.With(member, method, null, choices))]
            : null;

    void AddAsync(int initiator, MethodInfo action, AsyncAttribute attribute)
    {
        ulong strongUnit = attribute.Strong ? NewUnit() : 0;
        StrongUnits |= strongUnit;
        ulong served = attribute.Optional ? 0 : (1UL << initiator) | strongUnit | MethodUnit(initiator, action);
        foreach (object?[] choices in calls.Choices(action))
        {
            var others = Handlers<OnOthersAttribute>(handler => (handler.Action, handler.When));
            var partners = Handlers<OnPartnerAttribute>(handler => (handler.Action, handler.When));
            ObjectCall[][] answers = partners.Count == 0
                ? [[.. others]]
                : [.. partners.Select(partner => (ObjectCall[])[partner, .. others.Where(other => other.Member != partner.Member)])];
            foreach (var call in calls.With(initiator, action, attribute.When, choices))
            {
                foreach (var answer in answers.Where(answer => partners.Count == 0 || answer[0].Member != initiator))
                {
                    ObjectCall[] step = [call, .. answer.Where(handler => handler.Member != initiator)];
                    Steps.Add(new ObjectRule(step, served));
                }
            }

            List<ObjectCall> Handlers<T>(Func<T, (string Action, string? When)> read)
                where T : Attribute =>
            [
                .. from member in members
                   from handler in world.Components[member].With<T>()
                   where Answers(member, read(handler.Attribute).Action, initiator, action)
                   select calls.With(member, handler.Method, read(handler.Attribute).When, choices).Single(),
            ];
        }
    }

    // An async method cannot be run from a restored state, so it comes cut into actions. Its later steps have its name as their category.
    ulong MethodUnit(int member, MethodInfo action)
    {
        if (action.GetCustomAttribute<CategoryAttribute>()?.Category is not { } method)
            return 0;
        return methodUnits.TryGetValue((member, method), out ulong unit) ? unit : methodUnits[(member, method)] = NewUnit();
    }

    // A bare name means the handler's own template first.
    bool Answers(int member, string name, int initiator, MethodInfo action)
    {
        var (own, owner) = (world.Components[member], world.Components[initiator]);
        bool hasNamesake = own != owner && own.With<AsyncAttribute>().Any(other => other.Method.Name == name);
        return name == $"{owner.Type.Name}.{action.Name}" || (name == action.Name && !hasNamesake);
    }

    void AddSync((int Member, MethodInfo Method, SyncAttribute Attribute)[] parts)
    {
        bool isOptional = parts.Any(part => part.Attribute.Optional);
        foreach (object?[] choices in parts.Select(part => calls.Choices(part.Method)).MaxBy(choices => choices.Count())!)
        {
            var step = parts.Select(part => calls.With(part.Member, part.Method, part.Attribute.When, choices).Single());
            Steps.Add(new ObjectRule([.. step], isOptional ? 0 : NewUnit()));
        }
    }

    ulong NewUnit() => units < 64 ? 1UL << units++ : throw new InvalidOperationException("The system has too many fairness units.");
}
