namespace PiisDsl.Generator.Reading;

/// <summary>Reports the handlers and sync actions that cannot be joined to an action of the model.</summary>
internal static class LinkRules
{
    public static void Check(ModelShape shape, List<ComponentReading> components, ReadingContext context)
    {
        var model = new TransitionSystem(shape);
        foreach (var action in model.Actions.Where(action => !action.IsSync && (action.HasOthers || action.NeedsPartner)))
        {
            if (components[action.Owner].Routines[action.Routine] is { HasSeveralSteps: true, Method: var method })
            {
                string message = $"'{method.Name}' has several steps, so no handler can answer it; "
                    + "take the others as parameters, and change them in the step that should reach them";
                context.Report(ModelProblemKind.BadHandler, method, message);
            }
        }

        foreach (var problem in model.Problems)
        {
            var component = components[problem.Component];
            var routine = component.Routines[problem.Routine];
            if (problem.Kind == LinkProblemKind.UnknownAction && IsAnsweredElsewhere(routine, components, context))
                continue;
            var kind = routine.Shape.IsHandler ? ModelProblemKind.BadHandler : ModelProblemKind.BadAction;
            var location = problem.Kind == LinkProblemKind.UnlikeParameters ? null : routine.Attribute.Argument(0)?.GetLocation();
            context.Report(kind, location ?? routine.Method.Locations[0], problem.Message);
        }

        // Linking goes by simple names, so a namesake from outside the model would pass for one of its components.
        foreach (var routine in components.SelectMany(component => component.Routines))
        {
            if (routine.TargetType is { } target
                && components.Exists(other => other.Type.Name == target.Name && !other.Type.IsSameAs(target)))
            {
                string message =
                    $"'{routine.Method.Name}' names '{target.DottedName()}', but the model has another '{target.Name}'; rename one";
                context.Report(ModelProblemKind.BadHandler, routine.Attribute.Location(), message);
            }
        }
    }

    /// <summary>The handler is idle in this model, because it is meant for a template that is not part of it.</summary>
    static bool IsAnsweredElsewhere(RoutineReading handler, List<ComponentReading> components, ReadingContext context)
    {
        if (handler.TargetType is { } target && target.Role() != TypeRole.None)
        {
            return target.Role() == TypeRole.Template
                && target.IsDeclaredIn(context.Compilation)
                && !components.Exists(component => component.Type.IsSameAs(target))
                && HandlerReader.FindAction(handler, context) is not null;
        }

        // Each composition that lists the template will look for the name, and report it if it is missing there too.
        return context.Type.Role() == TypeRole.Template && context.Compilation.DeclaredTypes(context.Cancellation).Any(type =>
            type.FindAttribute(Attributes.Composition)?.ListedTypes().Any(listed => context.Type.IsSameAs(listed.Type)) == true);
    }
}
