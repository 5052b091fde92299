using PiisDsl.Language.Models;

namespace PiisDsl.Language.Drivers;

/// <summary>
/// Joins a driver's members to a model's actions and propositions, by name. The generator does that for its diagnostics, and the runtime
/// does it again, since the compiler cannot see the private members of a model in another assembly.
/// </summary>
/// <param name="declaredOrder">
/// An action's choices and agents, as indexes into them, in the order of its parameters. A shape does not have that, so where it is null
/// the names of the driver's parameters must tell the agents from the choices.
/// </param>
internal sealed class DriverBinder(TransitionSystem model, IReadOnlyList<DriverMember> members, Func<JointAction, int[]?> declaredOrder)
{
    readonly DriverBinding binding = new([], [], [], []);

    ModelShape Shape => model.Shape;

    /// <summary>The actions that a driver can perform: all but the later steps of async methods.</summary>
    public static IEnumerable<JointAction> Callable(TransitionSystem model) => model.Actions.Where(action => !(action.Place?.Number > 0));

    /// <summary>The names that mean something in a driver.</summary>
    public static IEnumerable<string> NamesIn(TransitionSystem model) =>
        Callable(model).Select(action => action.Name).Concat(model.Shape.Components.SelectMany(Observable));

    public DriverBinding Bind()
    {
        List<MemberProblem> misfits = [];
        foreach (var action in Callable(model))
            misfits.AddRange(BindFirst(action.Name, member => Perform(member, action)));
        for (int component = 0; component < Shape.ComponentCount; component++)
        {
            foreach (string name in Observable(Shape.Component(component)))
                misfits.AddRange(BindFirst(name, member => Observe(member, component)));
        }

        // A member that means one thing need not also fit its namesake in another type.
        binding.Misfits.AddRange(misfits.Where(misfit => !binding.Uses(misfit.Member)).Distinct());
        var free = NamesIn(model).Except(members.Select(member => member.Name)).ToList();
        for (int member = 0; member < members.Count; member++)
        {
            if (FindNearMiss(members[member].Name, free) is { } message)
                binding.NearMisses.Add(new MemberProblem(member, message));
        }

        return binding;
    }

    static IEnumerable<string> Observable(ComponentShape component) =>
        component.Propositions.Concat(component.Fields).Select(member => Signatures.Root(member.Name).Split('[')[0]).Distinct();

    /// <param name="bind">Binds a member, or says why it cannot.</param>
    /// <returns>What is wrong with each member of that name, unless one of them fits.</returns>
    List<MemberProblem> BindFirst(string name, Func<int, string?> bind)
    {
        List<MemberProblem> misfits = [];
        foreach (int member in Enumerable.Range(0, members.Count).Where(member => members[member].Name == name))
        {
            if (bind(member) is not { } complaint)
                return [];
            misfits.Add(new MemberProblem(member, complaint));
        }

        return misfits;
    }

    string? Perform(int index, JointAction action)
    {
        var member = members[index];
        Member[] caller = action.IsSync ? [] : CallerOf(action.Owner);
        Member[] all = [.. action.Parameters, .. action.Agents];
        var given = member.Parameters.Skip(caller.Length).ToList();
        if ((declaredOrder(action) ?? OrderByNames(action, given)) is not { } order)
        {
            return $"'{member.Name}' must take the index of its caller if it has one, then {Signatures.Spell(all)} in the action's order. "
                + "The model is in another assembly, so give the agents' parameters the same names as there";
        }

        Member[] own = [.. order.Select(argument => all[argument])];
        Member[] wanted = [.. caller, .. own];
        bool hasResult = member.Result == DriverResult.Void || member.ReturnsTask || member.Answers;
        if (!member.IsMethod || !hasResult || !Takes(member, wanted) || Signatures.AreSwapped(given, own))
        {
            return $"To perform the action, '{member.Name}' must be an instance method that takes ({Signatures.Spell(wanted)}), "
                + "and returns void, bool, or a Task or ValueTask with no result or a bool";
        }

        binding.Actions.Add(new ActionBinding(index, action.Owner, action.Name, HasCaller: caller.Length > 0, order));
        return null;
    }

    static int[]? OrderByNames(JointAction action, List<Member> given)
    {
        int choices = action.Parameters.Count;
        List<int> order = [.. Enumerable.Range(0, choices)];
        int previous = -1;
        foreach (var agent in action.Agents)
        {
            previous = choices == 0 ? previous + 1 : given.FindIndex(previous + 1, parameter => parameter.Name == agent.Name);
            if (previous < 0 || previous > order.Count)
                return null;
            order.Insert(previous, order.Count);
        }

        return [.. order];
    }

    string? Observe(int index, int component)
    {
        var (member, shape) = (members[index], Shape.Component(component));
        var parts = shape.Propositions.Where(proposition => Signatures.Root(proposition.Name) == member.Name).ToList();
        int[] shown = [.. member.Values.Select(value => shape.Propositions.FindIndex(proposition =>
            proposition.Name == value.Name && !proposition.IsKeyed && Signatures.Shows(value.Domain, proposition.Domain)))];
        if (shown.Length > 0 && !shown.Contains(-1) && Takes(member, CallerOf(component)))
        {
            binding.Observations.AddRange(shown.Select((found, value) => new ObservationBinding(index, value, component, found)));
            return null;
        }

        bool isCollection = shape.Fields.Any(field =>
            field.Name.StartsWith($"{member.Name}[", StringComparison.Ordinal) || (field.IsKeyed && field.Name == member.Name));
        if (isCollection || parts.Count == 0)
        {
            return $"{shape.Name}.{member.Name} cannot be observed as a whole; "
                + "give the model a property that is a bool, an enum, an integer or an agent, and observe that";
        }

        string form = component == Shape.EnvironmentIndex ? "member without parameters" : "method that takes (int agent)";
        string result = parts is [var only] && only.Name == member.Name
            ? Signatures.Spell(only.Domain)
            : $"a struct or tuple with some of ({Signatures.Spell(parts)})";
        return $"To observe {shape.Name}.{member.Name}, '{member.Name}' must be an instance {form}, and give {result}";
    }

    string? FindNearMiss(string name, List<string> free)
    {
        if (NamesIn(model).Contains(name))
            return null;
        if (Shape.Components.SelectMany(component => component.Routines).FirstOrDefault(routine => routine.Name == name) is { } routine)
        {
            return routine.IsHandler
                ? $"'{name}' is never called, as a handler runs within the action that it answers; perform '{routine.TargetAction}' instead"
                : $"'{name}' is never called, as a driver starts in its constructor; move the code there";
        }

        string stem = name.EndsWith("Async", StringComparison.Ordinal) ? name.Substring(0, name.Length - "Async".Length) : name;
        return Spelling.Nearest(stem, free) is { } meant && Spelling.IsClose(stem, meant)
            ? $"'{name}' means nothing in {Shape.Name}, and is ignored. Did you mean '{meant}'? If not, make it private"
            : null;
    }

    Member[] CallerOf(int component) => component == Shape.EnvironmentIndex ? [] : [Signatures.Caller(Shape.Templates[component])];

    static bool Takes(DriverMember member, Member[] wanted) =>
        member.Parameters.Count == wanted.Length
        && member.Parameters.Zip(wanted, (given, value) => Signatures.Takes(given.Domain, value.Domain)).All(fits => fits);
}
