using Externals.Model;

namespace Externals.Platform;

public static class DefinitionRuns
{
    /// <summary>Runs <paramref name="work"/>; a failure stops this external alone, which becomes the error's target.</summary>
    public static bool Attempt(this Run run, Definition definition, Action work) =>
        run.Attempt(definition.Path, definition.ToExternal(), work);

    public static bool Attempt(this Run run, Project project, Action work) =>
        run.Attempt(project.Definition?.Path ?? "The main project", project.ToExternal(), work);
}
