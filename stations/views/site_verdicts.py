from stations.site_verdicts import site_verdicts

__all__ = ["site_verdicts"]
