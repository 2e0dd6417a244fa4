namespace Externals.Model;

/// <summary>What is true of one kind of definition without reading any: where it is kept, and what its addresses mean.</summary>
public abstract class SourceConventions
{
    public abstract DefinitionKind Kind { get; }

    /// <summary>The name of the file, or of the property.</summary>
    public abstract string Name { get; }

    /// <summary>The SCM of the projects that have it and of what it names; null for any.</summary>
    public virtual Scm? Scm => null;

    /// <summary>Whether it is kept on a folder. The SCM itself fetches such externals, at every depth, and they may be files.</summary>
    public virtual bool IsProperty => false;

    /// <summary>Whether its externals are part of their owner, which pins and fetches them.</summary>
    public virtual bool IsSubmodule => false;

    /// <summary>The absolute address; null when it cannot be resolved.</summary>
    public abstract string? UrlOf(Definition definition);

    /// <summary>What the SCM needs to know of a definition beyond its address, branch and revision.</summary>
    public virtual ScmDetails? DetailsOf(Definition definition) => null;

    /// <summary>The definition with a repository and branch that the user gave. It fails if this kind cannot name them.</summary>
    public virtual Definition WithAddress(Definition definition, string repository, string? branch)
    {
        // A path that the user gives starts from the project's folder.
        var start = repository == definition.Repository ? definition.FolderUrl : null;
        return definition with { Repository = repository, Branch = branch, FolderUrl = start };
    }

    /// <summary>Another way to write a definition whose address would lead nowhere on a new branch; null if it needs none.</summary>
    public virtual Definition? RewriteForBranching(Definition definition) => null;

    /// <summary>The definition written so that it means in a tag what it means here.</summary>
    public virtual Definition RewriteForTag(Definition definition) => definition;

    /// <summary>A sentence for the error when the repository is not found, if the way that it is written may be why.</summary>
    public virtual string? AdviceIfNotFound(Definition definition) => null;

    /// <summary>Whether a line of text is a definition of this kind.</summary>
    public virtual bool Recognizes(string line) => false;

    /// <summary>The file or folder, as messages name it.</summary>
    public string Describe(string definedIn) => IsProperty ? $"{Name} on '{definedIn}'" : definedIn;
}
