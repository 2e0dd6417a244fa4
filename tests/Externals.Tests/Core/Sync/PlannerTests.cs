using Externals.Model;
using Externals.Svn;
using Externals.Sync;

namespace Externals.Tests.Planning;

public class PlannerTests
{
    private static readonly Wanted Git = new("/p/lib", Scm.Git, "https://example.test/lib.git") { Branch = "edge" };
    private static readonly Checkout Clone = new(Presence.Checkout, Scm.Git)
    {
        Url = "https://ann@EXAMPLE.test:443/lib/",
        Branch = "edge",
    };
    private static readonly Wanted Svn = new("/p/lib", Scm.Svn, "svn://example.test/repo/trunk");
    private static readonly Checkout Copy = new(Presence.Checkout, Scm.Svn)
    {
        Url = Svn.Url,
        Details = new SvnCheckout("svn://example.test/repo"),
    };
    private static readonly Policy Forced = new() { Move = new MoveOptions(Force: true) };

    [Fact]
    public void A_plan_has_the_step_of_each_folder()
    {
        var other = Git with { Folder = "/p/other" };
        var plan = Planner.PlanAll([Git, other], [Clone, new Checkout(Presence.Missing)], new Policy());
        Assert.Equal((StepKind.Move, StepKind.Create), (plan.StepFor(Git).Kind, plan.StepFor(other).Kind));
        Assert.Same(Clone, plan.StepFor(Git).Present);
    }

    [Fact]
    public void Pruning_uninstalling_and_vacating_are_guarded_removals() =>
        Assert.All(
            [Planner.Prune(Git), Planner.Uninstall(Git), Planner.Vacate(Git)],
            step => Assert.True(step is { Kind: StepKind.Remove, IsGuarded: true, ChangesSomething: true, Intent.Length: > 0 })
        );

    [Fact]
    public void A_rename_keeps_the_folder_and_names_its_destination()
    {
        var step = Planner.Rename(Git, "/p/new");
        Assert.Equal((StepKind.Rename, "/p/lib", "/p/new"), (step.Kind, step.Place.Folder, step.Destination));
    }

    [Fact]
    public void Another_spelling_of_the_address_is_no_mismatch() => Assert.Null(Mismatch.Between(Git, Clone));

    [Fact]
    public void A_frozen_checkout_at_its_revision_is_kept_unless_it_is_incomplete()
    {
        Assert.Equal(StepKind.Keep, Plan(Svn with { Revision = "3" }, Copy with { IsAtRevision = true }));
        Assert.Equal(StepKind.Move, Plan(Svn with { Revision = "3" }, Copy with { IsAtRevision = true, IsWhole = false }));
        Assert.Equal(StepKind.Move, Plan(Svn with { Revision = "{2020-01-01}" }, Copy));
    }

    [Fact]
    public void A_url_in_the_same_repository_is_a_switch_and_one_with_a_longer_name_is_not()
    {
        Assert.Equal(StepKind.Move, Plan(Svn with { Url = "svn://example.test/repo/branches/x" }, Copy));
        Assert.Equal(StepKind.Relocate, Plan(Svn with { Url = "svn://example.test/repo2/trunk" }, Copy));
    }

    [Theory]
    [InlineData(Presence.Files)]
    [InlineData(Presence.Unreadable)]
    public void What_is_no_checkout_is_replaced_only_by_force(Presence presence)
    {
        Assert.Equal(StepKind.Refuse, Plan(Git, new Checkout(presence)));
        Assert.Equal(StepKind.Replace, Plan(Git, new Checkout(presence), Forced));
    }

    [Fact]
    public void The_main_project_is_never_replaced() =>
        Assert.All(
            from checkout in new[]
            {
                new Checkout(Presence.Files),
                new Checkout(Presence.Unreadable),
                Copy,
                Clone with
                {
                    Url = "other",
                },
            }
            from policy in new[] { Forced, Forced with { IsExport = true }, Forced with { NeedsVacancy = true } }
            select Plan(Git with { IsMain = true }, checkout, policy),
            kind => Assert.NotEqual(StepKind.Replace, kind)
        );

    [Fact]
    public void A_missing_folder_is_created_and_says_from_where()
    {
        var step = Planner.Plan(Git, new Checkout(Presence.Missing), new Policy());
        Assert.Equal((StepKind.Create, "Check out https://example.test/lib.git, branch edge"), (step.Kind, step.Text));
    }

    [Fact]
    public void Another_branch_is_a_switch() =>
        Assert.StartsWith("Switch to", Planner.Plan(Git, Clone with { Branch = "main" }, new Policy()).Text, StringComparison.Ordinal);

    [Fact]
    public void A_checkout_of_another_SCM_is_replaced_and_a_refusal_would_say_why()
    {
        var step = Planner.Plan(Git, Copy, new Policy());
        Assert.Equal(StepKind.Replace, step.Kind);
        Assert.Equal("It is a Svn checkout, not Git, and replacing it with https://example.test/lib.git", step.Intent);
    }

    [Fact]
    public void An_install_takes_over_another_branch_of_the_same_address_but_no_other_address()
    {
        var install = new Policy { NeedsVacancy = true };
        Assert.Equal(StepKind.Move, Plan(Git, Clone with { Branch = "main" }, install));
        Assert.Equal(StepKind.Refuse, Plan(Git, Clone with { Url = "https://example.test/other.git" }, install));
        Assert.Equal(StepKind.Refuse, Plan(Svn with { Url = "svn://example.test/repo/branches/x" }, Copy, install));
    }

    [Fact]
    public void An_export_leaves_what_is_there_unless_it_is_forced_or_broke_off()
    {
        var export = new Policy { IsExport = true };
        Assert.Equal(StepKind.Skip, Plan(Git, new Checkout(Presence.Files), export));
        Assert.Equal(StepKind.Replace, Plan(Git, new Checkout(Presence.Files), Forced with { IsExport = true }));
        Assert.Equal(StepKind.Keep, Plan(Git, Clone with { IsPendingExport = true }, export));
    }

    [Fact]
    public void A_freeze_leaves_the_branch_even_where_that_is_at_the_revision()
    {
        var (frozen, present) = (Git with { Revision = "v1" }, Clone with { IsAtRevision = true });
        Assert.Equal(StepKind.Keep, Plan(frozen, present));
        Assert.Equal(StepKind.Move, Plan(frozen, present, new Policy { Move = new MoveOptions(Detaches: true) }));
    }

    private static StepKind Plan(Wanted wanted, Checkout checkout, Policy policy = null) =>
        Planner.Plan(wanted, checkout, policy ?? new Policy()).Kind;
}
