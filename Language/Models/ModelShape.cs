namespace PiisDsl.Language.Models;

/// <summary>The templates of a model and its environment. Components are numbered: templates first, the environment last.</summary>
internal sealed record ModelShape(string Name, ValueList<ComponentShape> Templates, ComponentShape? Environment)
{
    public int EnvironmentIndex => Templates.Count;

    public int ComponentCount => Templates.Count + (Environment is null ? 0 : 1);

    public ComponentShape Component(int index) => index < Templates.Count ? Templates[index] : Environment!;
}
